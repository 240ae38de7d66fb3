namespace Gstc.Model;

/// <summary>The built-in patient: the means, to three digits, of the ten adults published with simglucose (Jinyu Xie, MIT licence).</summary>
internal static class AverageAdult
{
    /// <summary>Mean glucose in mg/dL and hepatic production in mg/kg/min at rest.</summary>
    private const double RestingGlucose = 143, RestingProduction = 2.51;

    public static PadovaSubject Subject { get; } = Create();

    /// <summary>Means of equilibria are not an equilibrium, so Vm0, kp1, u2ss and the starting state are solved from the other means.</summary>
    private static PadovaSubject Create()
    {
        var p = new (string Column, double Mean)[]
        {
            ("BW", 86.1), ("kmax", 0.0387), ("kmin", 0.00739), ("kabs", 0.210), ("b", 0.785), ("d", 0.179), ("f", 0.9),
            ("Vg", 1.85), ("k1", 0.0625), ("k2", 0.129), ("kp2", 0.00419), ("kp3", 0.00951), ("ki", 0.00843), ("Fsnc", 1),
            ("Vmx", 0.0537), ("Km0", 237), ("p2u", 0.0339), ("ke1", 0.0005), ("ke2", 339), ("ksc", 0.0954),
            ("Vi", 0.0525), ("Ib", 108), ("m1", 0.200), ("m2", 0.277), ("m30", 0.300), ("m4", 0.111),
            ("kd", 0.0159), ("ka1", 0.00337), ("ka2", 0.0159),
        }.ToDictionary();

        var gp = RestingGlucose * p["Vg"];
        var uptake = RestingProduction - p["Fsnc"];
        var gt = ((p["k1"] * gp) - uptake) / p["k2"];
        p["Vm0"] = uptake * (p["Km0"] + gt) / gt;
        p["kp1"] = RestingProduction + (p["kp2"] * gp) + (p["kp3"] * p["Ib"]);

        var ip = p["Ib"] * p["Vi"];
        var il = p["m2"] * ip / (p["m1"] + p["m30"]);
        p["u2ss"] = ((p["m2"] + p["m4"]) * ip) - (p["m1"] * il);
        var s1 = p["u2ss"] / (p["ka1"] + p["kd"]);
        return new("adult#average", new((column, _) => p[column]), new(0, 0, 0, gp, gt, ip, 0, p["Ib"], p["Ib"], il, s1, p["kd"] * s1 / p["ka2"], gp));
    }
}
