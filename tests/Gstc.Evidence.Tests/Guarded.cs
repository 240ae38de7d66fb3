using Gstc.Evidence.Tests.Report;

namespace Gstc.Evidence.Tests;

/// <summary>Guarded and UVA/Padova studies, cohorts and bundles that several tests share, each made once.</summary>
internal static class Guarded
{
    public const string Bergman = "guarded-subject-1", Padova = "guarded-uva-padova";

    /// <summary>The second rests below the limit.</summary>
    public const string BergmanTable = "id,p3,g_b,v\nusual,9e-6,130,90\nlow,9e-6,68,98\nsensitive,2e-5,110,98\n";

    public const string Gains = "[estimator]\nkind = \"observer\"\n"
        + "[controller]\nkappa1 = 0.05\nkappa2 = 200\nfunnel_x = 0.01\nfunnel_i = 20\n";

    private static readonly Lazy<CohortCertification> Patients =
        new(() => Cohort.Parse(BergmanTable, EditedExample.Load(Bergman)).Certify());

    private static readonly Lazy<SortedDictionary<string, byte[]>> PatientFiles =
        new(() => Bundle.Files(Patients.Value, Reports.Date));

    public static CohortCertification BergmanCohort => Patients.Value;

    public static Dictionary<string, byte[]> CohortFiles => new(PatientFiles.Value);

    /// <summary>GSTC with no guard on UVA/Padova, with gains that overdose.</summary>
    public static Study Unguarded(string pumpMax = "144") => EditedExample.Load(
        Padova, ("guard = true", Gains), ("pump_max = 144", $"pump_max = {pumpMax}"));
}
