// Builds a study in code, tests it, proves a condition of its own and matches on the verdict.
// From the root of the checkout:
//
//     dotnet build -c Release Gstc.Cli
//     dotnet fsi examples/fsharp/certify.fsx
//
// Research software, not for therapy.
#I "../../Gstc.Cli/bin/Release/net10.0"
#r "FsCheck.dll"
#r "Gstc.Model.dll"
#r "Gstc.Verify.dll"
#r "Gstc.Properties.dll"
#r "Gstc.Evidence.dll"

open FsCheck
open FsCheck.FSharp
open Gstc.Evidence
open Gstc.Model
open Gstc.Properties
open Gstc.Verify

let gains (kappa1: float) =
    Gains(kappa1, kappa2 = 125, funnelX = Funnel.Constant 0.0096, funnelI = Funnel.Constant 65, ramp = Bounds(125, 180))

let study =
    Study(
        name = "Insulin sensitivity within 10% of average, 60 g meals",
        safeRange = Bounds(70, 180),
        population = Population(sG = 0.028, p2 = 0.025, p3 = Bounds.Around(1.3e-5, 0.1), n = Exact.Parse "5/54", gB = 90, iB = 15, v = 12),
        meals = MealBound.Carbs 60,
        device = Device(sampleTime = 5, pumpMax = 144, sensorError = 2),
        estimator = ObserverEstimator(),
        gains = gains 0.0137
    )

// The generators compose like any others, and stay inside the study's assumptions.
let days =
    gen {
        let! patient = Generators.Patients study |> Arb.toGen
        let! meals = Generators.Meals study |> Arb.toGen
        return Scenario(patient, 1440, Meals = meals)
    }

let usesUnder60Units (day: Scenario) =
    Simulator.Run(study, day).TotalInsulin < 60_000.0

Check.One(Config.QuickThrowOnFailure.WithReplay(1UL, 3UL), Prop.forAll (Arb.fromGen days) usesUnder60Units)

// Z3 decides this for every patient of the population, not for a sample.
let withinReach (p: PatientTerms) =
    (p.P3 * study.Gains.Kappa2).IsAbove(p.P2 * study.Gains.Kappa1)

printfn $"""{Conditions.Prove(study.Population, "within-reach", withinReach)}"""

for kappa1 in [ 0.0137; 0.005 ] do
    let result = Certifier.Certify(study.With(gains = gains kappa1))

    match result.Verdict with
    | Verdict.Certified -> printfn $"{kappa1} is certified: glucose stays below {ceil result.ProvedGlucose.Value.High} mg/dL."
    | Verdict.Refuted -> printfn $"{kappa1} is refuted: {result.Counterexample.Summary}"
    | _ -> printfn $"{kappa1} is unknown: {Seq.head result.Obstacles}"
