using System.Text;

namespace Gstc.Model.Tests;

/// <summary>A damaged file is read or refused with an <see cref="InputException"/>. GSTC_FUZZ_CASES runs more cases.</summary>
public class FuzzTests
{
    private static readonly int Cases = int.TryParse(Environment.GetEnvironmentVariable("GSTC_FUZZ_CASES"), out var cases) ? cases : 3000;

    private static readonly string[] Pieces =
    [
        "[", "]", "[[", "]]", "{", "}", "=", ",", ";", ".", "\"", "'", "\"\"\"", "'''", "#", "\\", "\\u", "\\UFFFFFFFF", "\\uD800", "\n", "\r", "\t", " ", "\u00A0", "\uFEFF", "🙂",
        "0", "-", "+", "_", "/", "%", "(", ")", "e999", "e-99", "nan", "inf", "true", "0x", "99999999999999999999", "1979-05-27T07:32:00Z", "9999-99-99", "07:00",
        "[]", "{}", "mmol/L", "\n[controller]\n", "\n[[evidence]]\n", "\n[[controller]]\n", "hazards", "a.b",
    ];

    [Fact]
    public Task Studies() => Fuzz([File.ReadAllText(Examples.FrozenPath("study")), Examples.Plain, Examples.Load("funnels-40g").ToToml()], text =>
    {
        var (study, _) = Study.ParseForTuning(text);
        return () =>
        {
            Assert.Equal(Examples.Parts(study), Examples.Parts(Study.Parse(study.ToToml())));
            Assert.Equal(Examples.Parts(study), Examples.Parts(Study.Parse(ControllerTable.Rewrite(text, study.Gains))));
        };
    });

    [Fact]
    public Task Protocols() => Fuzz([File.ReadAllText(Examples.FrozenPath("protocol")), "format = 1\nduration = 90\n[[meals]]\nat = 5\ncarbs = 20\n"], text =>
    {
        var protocol = Protocol.Parse(text);
        return () => Assert.All(protocol.Meals, meal => Assert.InRange(meal.At, 0, protocol.Duration));
    });

    [Fact]
    public Task Cohorts()
    {
        var study = Study.Parse(Examples.Plain);
        return Fuzz(["id,s_g,g_b (mg/dL)\n\"a, b\",0.02,90\nc,,5 mmol/L\n", "Title\r\nid;p3;v\r\na;1,3e-5;12\r\nb;2e-5;11,5\r\n"], text =>
        {
            var patients = CohortReader.Parse(text, study).Patients;
            return () => Assert.Distinct(patients.Select(patient => patient.Id));
        });
    }

    /// <summary><paramref name="read"/> may refuse; the check that it returns may not.</summary>
    private static async Task Fuzz(string[] samples, Func<string, Action> read)
    {
        var (latest, accepted) = (Array.Empty<byte>(), 0);
        var run = Task.Run(() =>
        {
            for (var k = 0; k < Cases; k++)
            {
                latest = Damage(samples[k % samples.Length], new SeededRandom(6).Split(k));
                Action check;
                try
                {
                    check = read(TextFile.Decode(latest, null));
                }
                catch (InputException)
                {
                    continue;
                }

                check();
                accepted++;
            }
        });
        var failure = await Record.ExceptionAsync(() => run.WaitAsync(TimeSpan.FromMinutes(5)));
        Assert.True(failure is null, $"{failure}\non the input\n{Encoding.UTF8.GetString(latest)}");
        Assert.InRange(accepted, Cases / 100, Cases * 9 / 10);
    }

    private static byte[] Damage(string sample, SeededRandom random)
    {
        var bytes = Encoding.UTF8.GetBytes(sample).ToList();
        for (var edits = 1 + random.Next(3); edits > 0 && bytes.Count > 0; edits--)
        {
            var (at, from) = (random.Next(bytes.Count), random.Next(bytes.Count));
            var kind = random.Next(10);
            bytes.RemoveRange(at, kind == 0 ? bytes.Count - at : Math.Min(random.Next(2) * random.Next(12), bytes.Count - at));
            bytes.InsertRange(at, kind switch
            {
                0 or 1 => [],
                2 => [(byte)random.Next(256)],
                3 => [.. bytes.Skip(from).Take(random.Next(40))],
                _ => Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]),
            });
        }

        return [.. bytes];
    }
}
