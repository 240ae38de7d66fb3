using System.Text.Json;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Properties;
using static System.FormattableString;

namespace Gstc.Cli;

/// <summary>What <c>gstc test</c> prints.</summary>
internal sealed class TestReport(ClosedLoop loop, PropertyResult result)
{
    private Study Study => loop.Study;

    /// <summary>Only GSTC has funnels to leave.</summary>
    private IEnumerable<Claim> Claims =>
        Enum.GetValues<Claim>().Where(claim => claim != Claim.Funnels || (loop.Controller is null && Study.HasGains));

    public static string Subject(ClosedLoop loop) => loop.Study.Name + (loop.Controller is { } name ? $" (controller {name})" : "");

    public static string Meaning(Study study, Claim claim) =>
        claim == Claim.Funnels ? "the controller's own errors, e_X and e_I, stay within the limits set for them" : StudyText.Statement(study, claim);

    public static void Print(Invocation run, Study study, StressResult stress)
    {
        run.PrintHeading("Stress: faults beyond the assumptions");
        run.Print("  They are no part of the outcome, and the true limits may be lower.");
        if (stress.BreaksWithoutFault)
        {
            run.Print("  Glucose leaves the range without any fault, so none was tried.");
        }

        var covered = (stress.BreaksWithoutFault ? [] : StressTest.Covered(study))
            .Select(fault =>
                new[] { FaultTolerance.NameOf(fault), "inside the assumptions at any size, so tested above" });
        run.PrintTable(
            stress.Faults.Select(fault => new[] { fault.Name, fault.Summary }).Concat(covered), indent: "  ");
    }

    public void Print(Invocation run)
    {
        run.Print($"{(result.Passed ? "NOTHING BROKE" : "BROKEN")}  {Subject(loop)}", result.Passed ? Tone.Good : Tone.Bad);
        run.Print();
        run.PrintTable(Claims.Where(Study.Required.Contains).Select(Row), indent: "  ");
        foreach (var counterexample in result.Counterexamples.Where(found => Study.Required.Contains(found.Claim)))
        {
            run.PrintHeading($"Counterexample to the {counterexample.Claim.Id()} claim");
            run.Print(Paragraph.Bullets(counterexample.Story));
        }

        run.PrintHeading("Glucose reached");
        var length = result.Duration < 120 ? Invariant($"{result.Duration:0} min") : Invariant($"{result.Duration / 60:0.#} h");
        string[] generated = [Invariant($"{result.Cases:N0} case{(result.Cases == 1 ? "" : "s")} of {length}, seed {result.Seed}"), Range(result.Generated)];
        run.PrintTable(result.Searched is { } searched ? [generated, ["worst-case search", Range(searched)]] : [generated], indent: "  ");
        if (Study.Device.Guard)
        {
            run.Print("  A guard claims no top. The highs come from feasts and withheld insulin.");
        }

        run.PrintHeading("What the cases covered");
        run.PrintTable(
            [
                .. result.Coverage.GroupBy(kind => kind.Group).Select(group => new[] { group.Key, string.Join(", ", group.Select(Share)) }),
                .. result.Corners > 0 ? [["corners", Invariant($"{result.CornersReached} of the {result.Corners} patients with every parameter at an extreme")]] : Array.Empty<string[]>(),
            ],
            indent: "  ");
        if (result.Ekf is { } ekf)
        {
            run.Print();
            run.Print(ekf.Summary);
        }

        if (Claims.Except(Study.Required).ToList() is { Count: > 0 } optional)
        {
            run.PrintHeading("Not required by the study, so no part of the outcome");
            run.PrintTable(optional.Select(Row), indent: "  ");
        }
    }

    public void Write(Utf8JsonWriter json, StressResult? stress)
    {
        json.WriteNumber("format", 1);
        json.WriteString("name", Study.Name);
        json.WriteString("controller", loop.Controller);
        json.WriteBoolean("passed", result.Passed);
        json.WriteNumber("seed", result.Seed);
        json.WriteNumber("cases", result.Cases);
        json.WriteNumber("duration", result.Duration);
        json.WriteObjects("claims", Claims, claim =>
        {
            json.WriteString("id", claim.Id());
            json.WriteBoolean("required", Study.Required.Contains(claim));
            json.WriteBoolean("broken", result.For(claim) is not null);
            json.WriteNumber("failing_cases", result.FailingCases(claim));
        });
        json.WriteStartObject("glucose");
        json.WriteRange("witnessed", new(result.Lowest.Glucose, result.Highest.Glucose));
        json.WriteRange("generated", Reached(result.Generated));
        json.WriteRange("searched", result.Searched is { } searched ? Reached(searched) : null);
        json.WriteEndObject();
        json.WriteObjects("coverage", result.Coverage, kind => kind.WriteFields(json));
        json.WriteNumber("corners", result.Corners);
        json.WriteNumber("corners_reached", result.CornersReached);
        json.WriteObjectOrNull("ekf", result.Ekf, ekf => ekf.WriteFields(json));
        json.WriteObjectOrNull("stress", stress, found => Write(json, found.BreaksWithoutFault, found.Faults));
        json.WriteStartArray("counterexamples");
        foreach (var counterexample in result.Counterexamples)
        {
            CounterexampleWriter.Write(json, counterexample);
        }

        json.WriteEndArray();
        json.WriteStrings("warnings", result.Warnings);
    }

    private static ValueRange Reached(SearchResult found) => new(found.Lowest.Glucose, found.Highest.Glucose);

    private static void Write(Utf8JsonWriter json, bool breaksWithoutFault, IEnumerable<FaultTolerance> faults)
    {
        json.WriteBoolean("breaks_without_fault", breaksWithoutFault);
        json.WriteObjects("faults", faults, fault =>
        {
            json.WriteString("id", JsonNamingPolicy.KebabCaseLower.ConvertName(fault.Fault.ToString()));
            json.WriteString("unit", fault.Unit);
            json.WriteNumberOrNull("tolerated", fault.Tolerated);
            json.WriteNumberOrNull("breaks_at", fault.BreaksAt);
            json.WriteNumberOrNull("glucose", fault.Glucose);
        });
    }

    private string[] Row(Claim claim) =>
        result.For(claim) is null ? [claim.Id(), "held", Meaning(Study, claim)] : [claim.Id(), "broken", $"{Meaning(Study, claim)}: broken {Breakers(claim)}"];

    private string Breakers(Claim claim) => Wording.List(
    [
        .. result.FailingCases(claim) > 0 ? [Invariant($"in {result.FailingCases(claim):N0} of {result.Cases:N0} cases")] : Array.Empty<string>(),
        .. result.Searched?.For(claim) is null ? Array.Empty<string>() : ["by the search"],
    ]);

    private string Range(SearchResult found) => Wording.Witnessed(Reached(found), Study.GlucoseUnit);

    private string Share(Coverage kind) => Invariant($"{kind.Label} {100.0 * kind.Cases / result.Cases:0}%");
}
