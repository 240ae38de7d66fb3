module Gstc.FSharp.Tests.PropertyTests

open Xunit
open FsCheck
open FsCheck.FSharp
open FsCheck.Xunit
open Gstc.Model
open Gstc.Properties
open Gstc.FSharp.Tests.Studies

let days (study: Study) =
    gen {
        let! patient = Generators.Patients study |> Arb.toGen
        let! meals = Generators.Meals study |> Arb.toGen
        let! error = Generators.SensorErrors study |> Arb.toGen
        return Scenario(patient, 1440, Meals = meals, SensorError = error)
    }

let staysInRange (study: Study) scenario =
    let glucose = Simulator.Run(study, scenario).Glucose
    70.0 <= glucose.Min && glucose.Max <= 180.0

type Adults =
    static member Patients() = Generators.Patients safe

[<Property(Replay = "1,3", MaxTest = 50)>]
let ``days composed in gen stay in range`` () =
    Prop.forAll (Arb.fromGen (days safe)) (staysInRange safe)

[<Property(Replay = "1,3", MaxTest = 50, Arbitrary = [| typeof<Adults> |])>]
let ``a patient passed as an argument survives a breakfast`` (patient: Patient) =
    staysInRange safe (Scenario(patient, 480, Meals = [ Meal(30, 50) ]))

[<Property(Replay = "1,3", MaxTest = 50)>]
let ``the glucose claim is a property`` () = ClaimProperties.Glucose safe

[<Fact>]
let ``FsCheck falsifies weak gains with the same generators`` () =
    let config = Config.QuickThrowOnFailure.WithReplay(1UL, 3UL)
    let property = Prop.forAll (Generators.Scenarios tooWeak) (staysInRange tooWeak)

    let message = Assert.ThrowsAny(fun () -> Check.One(config, property)).Message
    let shrunk = message.Split("Shrunk:")[1]

    Assert.Contains("Falsifiable", message)
    Assert.Contains("Patient: S_G = ", shrunk)
    Assert.Matches(@"(Disturbance, mg/dL/min|Meals): \d", shrunk)
    Assert.DoesNotContain("Gstc.Model", message)

[<Fact>]
let ``a function is a controller`` () =
    let loop =
        ClosedLoop.Of(safe, fun _ reading -> if reading > 120.0 then 144.0 else 17.0)

    let result =
        PropertyTest.Run(loop, TestOptions(Cases = 50, Seed = 7UL, Search = false))

    Assert.Equal(Limit.GlucoseLow, result.Failure.Limit)

[<Fact>]
let ``a function with a state is a controller`` () =
    let windUp total _ reading =
        let total = total + reading - 100.0
        struct (17.0 + 0.1 * total, total)

    let result =
        PropertyTest.Run(ClosedLoop.Of(safe, 0.0, windUp), TestOptions(Cases = 50, Search = false))

    Assert.NotNull(result.For Claim.Pump)

[<Fact>]
let ``a property of one's own fails with its seed`` () =
    let options = TestOptions(Cases = 50, Seed = 7UL)
    PropertyAssert.ForAll(safe, (fun run -> run.Glucose.Max < 180.0), options)

    let failure =
        Assert.Throws<PropertyFailedException>(fun () -> PropertyAssert.ForAll(safe, (fun run -> run.Glucose.Max < 140.0), options))

    Assert.Contains("seed 7", failure.Message)
