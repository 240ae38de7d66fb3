module Gstc.FSharp.Tests.GuardTests

open Xunit
open Gstc.Model
open Gstc.Evidence
open Gstc.FSharp.Tests.Studies

let guarded =
    Study.Guarded("Any controller", 70, subject.Population, subject.Device.WithDosing(doseStep = 0.05))

let reckless =
    { new IController<int> with
        member _.Initial = 0
        member _.Step(count, _, _) = Decision(100.0, count + 1)
    }

[<Fact>]
let ``one call puts any controller behind a certified guard`` () =
    StudyAssert.Certified guarded

    let day = Scenario(subject.Population.Nominal, 1440)
    let safe = Guard.Around(guarded, reckless)

    Assert.True(Simulator.Run(subject, day, reckless).Glucose.Min < 50.0)
    Assert.True(Simulator.Run(subject, day, safe).Glucose.Min >= 70.0)
    Assert.Equal(1, safe.Step(safe.Initial, 0, 120).Next.Controller)
