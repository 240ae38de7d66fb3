using System.Diagnostics;

namespace Gstc.Verify.Tests;

/// <summary>cvc5 shares no code with Z3, and reads the same text.</summary>
public class SecondSolverTests
{
    /// <summary>The lemmas that cvc5 1.0.3, as Debian builds it, does not prove in reasonable time. It still checks their twins.</summary>
    private static readonly string[] BeyondCvc5 =
    [
        "chord-lower", "chord-upper", "law-references", "psi-derivative-across", "psi-derivative-inside", "psi-derivative-outside",
        "enclosure-gap", "psi-monotone", "psi-range", "psi-slope", "width-between",
    ];

    private static readonly string Cvc5 = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "cvc5.exe" : "cvc5"))
        .FirstOrDefault(File.Exists);

    [SkippableFact]
    public void Cvc5AgreesOnTheLemmas()
    {
        Skip.If(Cvc5 is null, "cvc5 is not installed.");
        Assert.Empty(BeyondCvc5.Except(Lemmas.All.Select(lemma => lemma.Name)));
        Assert.All(Lemmas.All.Where(lemma => !BeyondCvc5.Contains(lemma.Name)), lemma => AssertAnswer("unsat", lemma.Name, lemma.Proof.Text));
        Assert.All(Lemmas.All, lemma => AssertAnswer("sat", lemma.Name + ".twin", lemma.Twin.Text));
    }

    [SkippableTheory]
    [InlineData("published-conditions")]
    [InlineData("funnels-overloaded")]
    public void Cvc5AgreesOnThePublishedConditionsAndTheGlucoseFaces(string name)
    {
        Skip.If(Cvc5 is null, "cvc5 is not installed.");
        var report = Conditions.Prove(ContinuousStudies.Example(name));
        Assert.All(
            report.Published.Concat(report.Side).Concat(report.Boundary.Take(2)).SelectMany(condition => condition.Queries),
            query => AssertAnswer(query.Answer == SolverAnswer.Satisfiable ? "sat" : "unsat", query.Name, query.Text));
    }

    private static void AssertAnswer(string expected, string name, string text)
    {
        using var process = Process.Start(new ProcessStartInfo(Cvc5, "--lang=smt2 --tlimit=20000")
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        process.StandardInput.Write(text);
        process.StandardInput.Close();
        var answer = (process.StandardOutput.ReadToEnd() + process.StandardError.ReadToEnd()).Trim();
        Assert.True(answer == expected, $"{name}: {answer}");
    }
}
