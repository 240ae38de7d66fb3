namespace Gstc.Verify.Tests;

public class LemmaTests
{
    private const string Rewrite = "GSTC_WRITE_PROOFS";

    public static TheoryData<string> Names => [.. Lemmas.All.Select(lemma => lemma.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Z3ProvesTheLemmaAndMeetsItsTwin(string name)
    {
        using var solver = new Solver(new(null, default));
        var outcome = solver.Prove(Lemmas.All.Single(lemma => lemma.Name == name));
        Assert.True(outcome.Holds, outcome.Reason ?? "Z3 refutes it.");
    }

    [Fact]
    public void NoBoundaryConditionFollowsWithoutItsPublishedOne()
    {
        var implications = Lemmas.All.Where(lemma => lemma.Name.Contains("-implies-")).ToList();
        using var solver = new Solver(new(null, default));
        Assert.Equal(6, implications.Count);
        Assert.All(implications, lemma => Assert.False(solver.Prove(lemma with { Hypotheses = [.. lemma.Hypotheses.Skip(1)] }).Holds));
    }

    [Fact]
    public void TheFilesAreWhatTheSourceGenerates()
    {
        var folder = Directory.CreateDirectory(Repository.PathOf("proofs", "lemmas")).FullName;
        var expected = Lemmas.All.SelectMany(lemma => new[] { lemma.Proof, lemma.Twin }).ToDictionary(script => Path.Combine(folder, script.Name + ".smt2"), script => script.Text);
        if (Environment.GetEnvironmentVariable(Rewrite) == "1")
        {
            Array.ForEach(Directory.GetFiles(folder, "*.smt2"), File.Delete);
            expected.ToList().ForEach(file => File.WriteAllText(file.Key, file.Value));
        }

        var stale = expected.Keys.Union(Directory.GetFiles(folder, "*.smt2"))
            .Where(path => !File.Exists(path) || File.ReadAllText(path) != expected.GetValueOrDefault(path))
            .Select(Path.GetFileName)
            .ToList();
        Assert.True(stale.Count == 0, $"Stale in proofs/lemmas: {string.Join(", ", stale)}. Run this test with {Rewrite}=1 to write them again.");
    }
}
