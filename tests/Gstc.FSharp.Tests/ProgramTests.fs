module Gstc.FSharp.Tests.ProgramTests

open System
open Xunit
open Gstc.Model
open Gstc.Properties
open Gstc.Trials
open Gstc.FSharp.Tests.Studies

[<SkippableFact>]
let ``a program is tested, replayed, simulated and put on trial`` () =
    Skip.If(OperatingSystem.IsWindows(), "It needs sh.")
    let command = "while read word rest; do [ $word = start ] || echo 100; done"
    use program = new ControllerProgram(command, Timeout = TimeSpan.FromMinutes 1.0)
    let loop = ClosedLoop.OfProgram(subject, program)

    let failure =
        PropertyTest.Run(loop, TestOptions(Cases = 2L, Search = false)).Failure

    let day = Simulation.Run(subject, SimulationOptions(Program = program))
    let trial = Trial.Run(subject, TrialOptions(Size = 2, Program = program))

    Assert.Equal(Limit.GlucoseLow, failure.Limit)
    Assert.True(Counterexample.Parse(failure.ToJson()).Replay(loop).StillBreaks)
    Assert.All(day.Runs[0].Rate, fun rate -> Assert.Equal(100.0, rate))
    Assert.True(trial.Worst.Margin < 0.0)
