namespace Gstc.Verify;

/// <summary>The six faces of the set {g in range, |e_X| ≤ 1, |e_I| ≤ 1}.</summary>
internal enum Face
{
    GUpper,
    GLower,
    XUpper,
    XLower,
    IUpper,
    ILower,
}

/// <summary>What each face is called, and what its two conditions say.</summary>
internal static class Faces
{
    public static IReadOnlyList<Face> All { get; } = Enum.GetValues<Face>();

    /// <summary>1 for an upper face, −1 for a lower one.</summary>
    public static int Sign(this Face face) => face is Face.GUpper or Face.XUpper or Face.IUpper ? 1 : -1;

    /// <summary>G, X or I.</summary>
    public static char Axis(this Face face) => "GGXXII"[(int)face];

    public static string Id(this Face face) => face.Axis() + (face.Sign() > 0 ? "-upper" : "-lower");

    /// <summary>The published condition that implies this face's boundary condition.</summary>
    public static string PublishedId(this Face face) => "FC" + "112233"[(int)face] + "ababab"[(int)face];

    /// <summary>The unit of the margins of both conditions.</summary>
    public static string Unit(this Face face) => face.Axis() switch
    {
        'G' => "mg/dL/min",
        'X' => "1/min^2",
        _ => "mU/L/min",
    };

    public static string Statement(this Face face) => face switch
    {
        Face.GUpper => "Glucose falls at the top of the range.",
        Face.GLower => "Glucose rises at the bottom of the range.",
        Face.XUpper => "Insulin action catches up where it lags its reference by the funnel's width.",
        Face.XLower => "Insulin action falls back where it leads its reference by the funnel's width.",
        Face.IUpper => "Plasma insulin catches up where it lags its reference by the funnel's width.",
        _ => "Plasma insulin falls back where it leads its reference by the funnel's width.",
    };

    public static string PublishedStatement(this Face face) => face switch
    {
        Face.GUpper => "The least insulin action at the top of the range outweighs the largest meal.",
        Face.GLower => "Glucose effectiveness outweighs the most insulin action at the bottom of the range.",
        Face.XUpper => "Insulin action can rise faster than its reference ever moves.",
        Face.XLower => "Insulin action can fall faster than its reference ever moves.",
        Face.IUpper => "The pump can raise plasma insulin faster than its reference ever moves.",
        _ => "Clearance can lower plasma insulin faster than its reference ever moves.",
    };
}
