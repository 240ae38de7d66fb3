module Gstc.FSharp.Tests.ProofTests

open Xunit
open Gstc.Model
open Gstc.Evidence
open Gstc.Verify
open Gstc.FSharp.Tests.Studies

[<Fact>]
let ``a condition of one's own is proved`` () =
    let result =
        Conditions.Prove(population, "The pump has room", fun p -> (7.0 * p.BasalRate).IsBelow safe.Device.PumpMax)

    Assert.Equal(Some true, Option.ofNullable result.Holds)

[<Fact>]
let ``a condition that fails names a patient`` () =
    let result =
        Conditions.Prove(population, "Low basal rate", fun p -> p.GB.IsAbove(100).Implies(p.BasalRate.IsBelow 17.5))

    match Option.ofNullable result.FailsAt with
    | Some patient -> Assert.True(patient.GB > 100.0 && patient.BasalRate >= 17.499)
    | None -> Assert.Fail(string result)

[<Fact>]
let ``a study's numbers mix with terms`` () =
    let falls (p: PatientTerms) =
        p.GlucoseRate(safe.SafeRange.High, safe.Gains.Kappa1, safe.Meals.MaxRate).IsBelow 0

    let reaches (p: PatientTerms) =
        (p.P3 * safe.Gains.Kappa2).IsAtLeast(safe.Gains.Kappa1 * p.P2)

    Assert.True(Conditions.Prove(population, "Full action suffices", fun p -> (falls p).And(reaches p)).Holds.Value)

let describe (result: Certification) =
    match result.Verdict with
    | Verdict.Certified -> "certified"
    | Verdict.Refuted -> $"refuted at {result.Counterexample.Limit}"
    | _ -> "unknown"

[<Fact>]
let ``each verdict can be matched on`` () =
    let verdicts =
        [
            Certifier.Certify safe
            Certifier.Certify tooWeak
            Certifier.Certify(safe, CertifyOptions(Timeout = System.TimeSpan.FromTicks 1L))
        ]
        |> List.map describe

    Assert.Equal<string list>([ "certified"; "refuted at GlucoseHigh"; "unknown" ], verdicts)

[<Fact>]
let ``one line asserts a certificate`` () =
    StudyAssert.Certified safe

    let failure =
        Assert.Throws<NotCertifiedException>(fun () -> StudyAssert.Certified tooWeak)

    Assert.Contains("seed", failure.Message)
