namespace Gstc.Tests;

/// <summary>Files of made-up UVA/Padova patients.</summary>
internal static class PadovaTable
{
    private const string Header =
        "Name,BW,x0_ 1,x0_ 2,x0_ 3,x0_ 4,x0_ 5,x0_ 6,x0_ 7,x0_ 8,x0_ 9,x0_10,x0_11,x0_12,x0_13,kabs,kmax,kmin,b,d,f,Vg,k1,k2,kp1,kp2,kp3,ki,"
        + "Fsnc,Vm0,Vmx,Km0,p2u,ke1,ke2,Vi,Ib,m1,m2,m30,m4,kd,ka1,ka2,ksc,u2ss";

    private const string AtRest =
        "0,0,0,250,100,5,0,100,100,2.5,62.5,62.5,250,0.2,0.04,0.007,0.8,0.2,0.9,2,0.06,0.135,4.5,0.004,0.01,0.008,"
        + "1,4.5,0.05,200,0.03,0.0005,339,0.05,100,0.2,0.25,0.3,0.1,0.016,0.004,0.016,0.1,1.25";

    /// <summary>Each rests at 125 mg/dL. The first weighs 48 kg, which makes a basal rate of 10 mU/min, the second twice that, and so on.</summary>
    public static string Of(params string[] names) => string.Join('\n', names.Select((name, k) => $"{name},{48 * (k + 1)},{AtRest}").Prepend(Header)) + "\n";
}
