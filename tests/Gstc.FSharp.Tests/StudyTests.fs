module Gstc.FSharp.Tests.StudyTests

open Xunit
open Gstc.Model
open Gstc.Evidence
open Gstc.Trials
open Gstc.FSharp.Tests.Studies

[<Fact>]
let ``a study built in code is the one that init writes`` () =
    Assert.Equal(Study.Parse(StarterStudy.Text).ToToml(), subject.ToToml())

[<Fact>]
let ``plain numbers serve as points, optional settings and operands`` () =
    let one =
        Population(sG = 0.028, p2 = 0.025, p3 = 1.3e-5, n = 0.09, gB = 100, iB = 15, v = 12)

    let filter = EkfEstimator(measurement = 2.5, model = EstimatorModel(gB = 90))

    Assert.Equal(Bounds(100, 100), one.GB)
    Assert.Equal(Exact.Parse "5/2", filter.Measurement)
    Assert.Equal("0.02004", string (safe.Gains.Kappa1 * 1.2))
    Assert.Equal("127.5", string (0.5 + safe.Gains.Kappa2))
    Assert.True(safe.Gains.Kappa1 < safe.Gains.Kappa2)

[<Fact>]
let ``a bad number is refused by its key`` () =
    let error = Assert.Throws<InputException>(fun () -> gains -1.0 |> ignore)
    Assert.Equal("controller.kappa1", error.Key)

[<Fact>]
let ``the controller's step folds over readings`` () =
    let controller = ObserverController safe

    let step state (minute, reading) =
        let decision = controller.Step(state, minute, reading)
        decision.Rate, decision.Next

    let rates, _ = [ 0.0, 100.0; 5.0, 175.0 ] |> List.mapFold step controller.Initial
    Assert.Equal<float list>([ 0.0; 144.0 ], rates)

[<Fact>]
let ``a protocol is simulated and measured`` () =
    let day = Protocol(1440, [ Meal(420, 50) ])
    let run = Simulator.Run(safe, day.For population.Nominal)

    Assert.InRange(run.Glucose.MaxMinute, 450.0, 540.0)
    Assert.Equal(100.0, GlycaemicMetrics.Of(run)[Metric.TimeInRange])

[<Fact>]
let ``uptake, grazing, a relative error and a range with no top are set in code`` () =
    let patients =
        Population(0.01108, 0.0106, 8.597e-6, 0.02041, 120, 10.95, 98.49, InsulinLag = Bounds(40, 54), Uptake = 0.05)

    let meals = subject.Meals.With(peakTime = Bounds(30, 50), grazing = 2.5)
    let device = Device(sampleTime = 5, pumpMax = 144, RelativeSensorError = 0.1)
    let study = subject.With(patients, meals, device).WithoutUpperLimit()
    let lines = study.ToToml().Split '\n'

    for line in
        [
            "glucose = [70, inf]"
            "uptake = 0.05"
            "spacing = 240"
            "peak_time = [30, 50]"
            "grazing = 2.5"
            "sensor_error_relative = 0.1"
        ] do
        Assert.Contains(line, lines)

    let trial = Trial.Run(study, TrialOptions(Size = 8))
    Assert.Empty trial.Warnings
    Assert.InRange(trial.Worst.Scenario.Patient.InsulinLag, 40.0, 54.0)
