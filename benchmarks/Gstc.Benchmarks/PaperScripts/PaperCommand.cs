using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Benchmarks;

/// <summary>The commands behind <c>docs/paper.md</c> that gstc itself lacks.</summary>
internal static class PaperCommand
{
    private const int BadInput = 3;

    private const string Usage = """
        Usage: paper tables [PATIENTS]            print the tables of docs/paper.md
               paper weeks PATIENTS               print its table of 20 weeks behind the guard
               paper guard [PATIENTS]             print time in range behind the guard on ordinary days
               paper bergman                      search, and write the gains into
               paper bergman-fitted               that study in examples/paper
               paper uva-padova PATIENTS
               paper uva-padova-adults PATIENTS
        PATIENTS is simglucose's vpatient_params.csv.
        """;

    public static int Run(string[] arguments, TextWriter output, TextWriter error)
    {
        try
        {
            var report = arguments switch
            {
                ["tables"] => string.Join('\n', BergmanTables.All()),
                ["tables", var path] => AllTables(PadovaPatient.Load(path)),
                ["weeks", var path] => GuardTables.Noisy(PadovaPatient.Load(path), 7 * GuardTables.Weeks),
                ["guard"] => GuardTables.Kanderian(),
                ["guard", var path] => GuardTables.Padova(PadovaPatient.Load(path)) + "\n" + GuardTables.Kanderian(),
                ["bergman"] => Store(GainSets.Tuned),
                ["bergman-fitted"] => Store(GainSets.Fitted),
                ["uva-padova", var path] => Store(GainSets.Everyone(PadovaPatient.Load(path))),
                ["uva-padova-adults", var path] => Store(GainSets.Adults(PadovaPatient.Load(path))),
                _ => null,
            };
            if (report is null)
            {
                error.WriteLine(Usage);
                return BadInput;
            }

            output.Write(report);
            return 0;
        }
        catch (InputException problem)
        {
            error.WriteLine(problem.Message);
            return BadInput;
        }
    }

    private static string AllTables(IReadOnlyList<PadovaPatient> patients) => string.Join('\n', BergmanTables.All().Concat(PadovaTables.All(patients)));

    private static string Store(GainSet set)
    {
        var stored = Study.Load(set.Path);
        var text = set.Search();
        var cost = set.Cost(Study.Parse(text));
        if (text == stored.Source)
        {
            return Invariant($"{set.Name}.toml holds the gains found, whose cost is {cost:g4}.\n");
        }

        AtomicFile.Write(set.Path, text);
        return Invariant($"Wrote {set.Name}.toml. Its cost was {set.Cost(stored):g4}, and is {cost:g4}.\n");
    }
}
