using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace Gstc.Evidence.Tests.Report;

/// <summary>A report with the result and the bundle that it came from.</summary>
internal sealed record Rendered(Certification Result, IReadOnlyDictionary<string, byte[]> Files)
{
    public string Html => Encoding.UTF8.GetString(Files[Manifest.Report]);

    /// <summary>The markup of the element with this id, which must not hold another of its kind.</summary>
    public string Markup(string id) => Assert.Single(Regex.Matches(Html, $@"<(\w+) id=""{id}"".*?</\1>", RegexOptions.Singleline)).Value;

    public void AssertLinksStayInside()
    {
        var ids = Regex.Matches(Html, @" id=""([^""]*)""").Select(match => match.Groups[1].Value).ToList();
        var links = Regex.Matches(Html, @"(?:(?:href|src)=""|url\()([^"")]*)").Select(match => match.Groups[1].Value).ToList();
        Assert.Distinct(ids);
        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(link.StartsWith('#') ? ids.Contains(link[1..]) : Files.ContainsKey(link), link));
    }

    /// <summary>The words of that element, with a bar between table cells.</summary>
    public string Text(string id) =>
        Regex.Replace(WebUtility.HtmlDecode(Regex.Replace(Regex.Replace(Markup(id), @"</t[dh]>\s*<t[dh]", " | <td"), "<[^>]*>", "")), @"\s+", " ");
}

/// <summary>One report of each kind, made once for all tests.</summary>
internal static class Reports
{
    public const string Certified = "nominal-70g", Refuted = "too-aggressive", Kalman = "kalman-filter", Continuous = "funnels-40g";
    public const string MarkedUp = "marked-up", TimedOut = "timed-out", Fitted = "fitted", OfCohort = "cohort";

    /// <summary>HTML, Liquid, a subscript of ours and a character beyond 16 bits.</summary>
    public const string Markup = """</title></td><script>document.title='ran'</script><img src=x> <!-- {{ 1 | plus: 1 }} {% if %} &amp; "S_G" 🩸""";

    public static readonly DateTimeOffset Date = new(2030, 1, 2, 3, 4, 5, TimeSpan.Zero);

    private static readonly ConcurrentDictionary<string, Lazy<Rendered>> Made = new();

    /// <summary>A name with nowhere to break, as those of exported files are.</summary>
    private static readonly string LongName = string.Concat(Enumerable.Repeat("pump_export_2030_", 8));

    private static readonly Lazy<CohortCertification> Patients = new(() => Evidence.Cohort.Parse(
        $"""
        id,s_g,p2,p3,n,g_b,i_b
        typical,0.028,0.025,1.3e-5,0.092,100,15
        {LongName},0.028,0.025,4e-5,0.092,90,15
        """,
        EditedExample.Load("population-50g", ("[70, 180]", "[70, inf]"))).Certify());

    private static readonly Lazy<string> CohortPage = new(() => PageOf(Patients.Value));

    /// <summary>One patient is certified and one refuted, in a study with no top.</summary>
    public static CohortCertification Cohort => Patients.Value;

    public static string[] Names => [Certified, Refuted, Kalman, Continuous, MarkedUp, TimedOut];

    public static Rendered Of(string name) => Made.GetOrAdd(name, _ => new(() => Render(name switch
    {
        MarkedUp => Certifier.Certify(MarkedUpStudy()),
        Fitted => Certifier.Certify(FittedStudy()),
        TimedOut => Certifier.Certify(Study.Load(Repository.ExamplePath("population-30pct")), new() { Timeout = TimeSpan.FromMilliseconds(1) }),
        _ => Certifier.Certify(Study.Load(Repository.ExamplePath(name))),
    }))).Value;

    public static Rendered Render(Certification result) => new(result, Bundle.Files(result, Date));

    public static string Html(string name) => name == OfCohort ? CohortPage.Value : Of(name).Html;

    public static string PageOf(IResult result) => Encoding.UTF8.GetString(Bundle.Files(result, Date)[Manifest.Report]);

    /// <summary>With no top, a fit's record, and a funnel so narrow that the pump is mostly on or off.</summary>
    private static Study FittedStudy()
    {
        var plain = EditedExample.Load(
            "population-50g",
            ("[70, 180]", "[50, inf]"),
            ("kappa2 = 127", "kappa2 = 20"),
            ("funnel_i = 91", "funnel_i = 1"));
        var model = FitRecord.Fingerprint(plain);
        var record = new FitRecord(LongName + ".csv", Sha256.Of(""), 6.8, 10.1, 11.7, 30.1, 100, 0, 0, model);
        var notes = new EvidenceNotes { Fit = record, Hazards = [new(LongName, "Hypoglycaemia", [Claim.Glucose])] };
        var study = new Study(
            LongName,
            plain.SafeRange,
            plain.Population,
            plain.Meals,
            plain.Device,
            plain.Estimator,
            plain.Gains,
            evidence: notes);
        return study.WithoutUpperLimit();
    }

    /// <summary>In mmol/L, with markup in every free text.</summary>
    private static Study MarkedUpStudy()
    {
        var plain = Study.Load(Repository.ExamplePath(Certified));
        var notes = new EvidenceNotes
        {
            Device = "device " + Markup,
            Question = "question " + Markup,
            ContextOfUse = "context " + Markup + "\n\u202Esecond line",
            ModelRisk = "risk " + Markup,
            Author = "author " + Markup + new string('W', 400),
            Hazards = [new("id " + Markup, "hazard " + Markup, [Claim.Glucose]), new("H2", "The battery runs flat", [])],
        };
        var name = "name " + Markup + string.Concat(Enumerable.Repeat(" and so on", 200));
        var range = new Bounds((Exact)3.9 * 18.016, (Exact)10 * 18.016);
        return new(name, range, plain.Population, plain.Meals, plain.Device, plain.Estimator, plain.Gains, glucoseUnit: GlucoseUnit.MmolPerL, evidence: notes);
    }
}
