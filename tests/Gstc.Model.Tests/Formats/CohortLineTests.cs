using System.Globalization;
using System.Text.RegularExpressions;

namespace Gstc.Model.Tests;

/// <summary>Every line of a table that is not empty is the header, a patient, a warning or an error.</summary>
public class CohortLineTests
{
    private const string Header = "id,s_g,g_b";

    private static readonly Study Plain = Study.Parse(Examples.Plain);

    private static readonly string[] Prose =
    [
        "Clinic export", "Adults", "Children (n = 3)", "Table 2", "Source: clinic export", "Exported on 2026-03-02", "# checked by the ward", "Placebo", "Ward 3",
        "Values were fitted by least squares.", "* estimated", "-----", "Fitted parameters, 5 min samples",
    ];

    private static readonly string[] Summaries = ["Mean", "mean", "SD", "Std. dev.", "Median", "Total", "Average", "Mean (SD)", "Adults mean", "count", "75%", "Minimum"];

    /// <summary>Patients' ids that read as the start of a title or a note.</summary>
    private static readonly string[] Captions = ["Page", "Ward", "Site", "Study", "Rows", "Bed:", "Table 1. Ann"];

    [Fact]
    public void NoPatientIsLostAndNothingElseBecomesOne()
    {
        const int cases = 3000;
        var (read, annotated) = (0, 0);
        for (var k = 0; k < cases; k++)
        {
            var (lines, text) = Table(new SeededRandom(10).Split(k));
            var header = lines.FindIndex(line => line.Role == Role.Header);
            CohortTable cohort;
            try
            {
                cohort = CohortReader.Parse(text, Plain);
            }
            catch (InputException error)
            {
                // The line blamed is never the header or a patient with values in its place.
                var blamed = error.Line!.Value - 1;
                Assert.True(lines[blamed].Role is Role.Other or Role.BarePatient or Role.Labelled || blamed < header, $"{error.Message}\n{text}");
                continue;
            }

            var patients = lines.Where(line => line.Population is not null).Select(line => (line.Cells[0], line.Population));
            Assert.True(lines.Where(line => line.Population is not null).Skip(1).All(line => line.Role != Role.Labelled), text);
            var others = Enumerable.Range(1, lines.Count).Where(number => lines[number - 1].Role == Role.Other).ToList();
            var warned = cohort.Warnings.Select(warning => Regex.Match(warning, "^Line ([0-9]+) was passed over")).Where(match => match.Success);
            Assert.True(patients.SequenceEqual(cohort.Patients), text);
            Assert.True(others.SequenceEqual(warned.Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))), text);
            read++;
            annotated += others.Count > 0 ? 1 : 0;
        }

        Assert.InRange(read, cases / 4, cases * 3 / 4);
        Assert.InRange(annotated, cases / 10, cases);
    }

    [Theory]
    [InlineData("x,0.028,90")]
    [InlineData("x y,,90")]
    [InlineData("Page,1")]
    [InlineData("Patients:,12")]
    [InlineData("Version,1.2")]
    [InlineData("Table 1. Ann,,60")]
    [InlineData("Date,,2026")]
    [InlineData("Ward;60")]
    [InlineData("x y,,60 mg/dL fasting")]
    [InlineData("x y,,60 (fasting)")]
    [InlineData("x y,0.028")]
    [InlineData("x y,,5 mmol/L")]
    [InlineData("x y,,90 mg/100 mL")]
    [InlineData("x y,1/50,")]
    [InlineData("x y,2e-2,")]
    [InlineData("x y,\"[0.02, 0.03]\",")]
    [InlineData("x y,,80-90")]
    [InlineData("x y,,80 to 90")]
    [InlineData("x y,,<90")]
    [InlineData("x y,\"0,028\",")]
    [InlineData("x y,NA,NA")]
    [InlineData("# x,0.028,90")]
    [InlineData("x y;0,028;90")]
    [InlineData("x 0.028 90")]
    [InlineData("\"x,0.028,90\"")]
    [InlineData("Mean,0.028,90")]
    [InlineData("adult-07,,")]
    [InlineData("adult-07")]
    [InlineData("carol,,")]
    [InlineData("-,1/h,mg/dL")]
    public void DataAboveTheHeaderIsRefused(string line) => Assert.Equal(2, Refusal($"Our table\n{line}\n{Header}\nadult-01,0.028,100").Line);

    [Theory]
    [InlineData("# adult-07,0.028,90", "comment")]
    [InlineData("#adult-07,NA,NA", "comment")]
    [InlineData("# adult-07 0.028 90", "comment")]
    [InlineData("Source: clinic,0.028,90", "note")]
    [InlineData("Units:,1/h,mg/dL", "row of units")]
    [InlineData("Page,1", "2 of the header's 3")]
    [InlineData("Date,,2000", "note")]
    [InlineData("Max,0.028,80", "sums or means")]
    [InlineData("Mean,0.028,80", "sums or means")]
    [InlineData("Mean ± SD,0.028 ± 0.002,100 ± 5", "sums or means")]
    [InlineData("Carol,,", "a heading or a patient")]
    [InlineData("Maria de la cruz,,", "a heading or a patient")]
    [InlineData("Ward 3: Bob,NA,NA", "a heading or a patient")]
    [InlineData("Group 2,high,low", "not a finite number")]
    [InlineData("NA,0.028,90", "no id")]
    [InlineData("id,s_g (1/h),g_b", "second header")]
    [InlineData("adult-07;0.028;90", "1 of the header's 3")]
    public void WhatMayBeAPatientIsNeverPassedOver(string line, string problem)
    {
        var error = Refusal($"{Header}\nadult-01,0.028,100\n{line}");
        Assert.Equal(3, error.Line);
        Assert.Contains(problem, error.Problem);
    }

    [Theory]
    [InlineData("M,0.028,100\nN,0.02,80")]
    [InlineData("Q1,0.028,100\nQ2,0.02,80\nQ3,0.02,90")]
    [InlineData("#1,0.028,100\n#2,,")]
    [InlineData("Group A,0.028,100\nGroup B,,")]
    [InlineData("1,0.028,100\n2,NA,NA")]
    [InlineData("Adults,0.028,100\nmax-sensitivity,0.02,80\nMax Weber,0.02,80")]
    [InlineData("ann,,\nbob,,")]
    public void APatientMayLookLikeSomethingElse(string rows)
    {
        var cohort = CohortReader.Parse($"{Header}\n{rows}", Plain);
        Assert.Equal(rows.Split('\n').Select(row => row.Split(',')[0]), cohort.Patients.Select(patient => patient.Id));
        Assert.Empty(cohort.Warnings);
    }

    [Theory]
    [InlineData("id,g_b\n1,80,5\n2,90,5", "stands under no column name")]
    [InlineData("id;s_g\n1;0,028;100", "stands under no column name")]
    [InlineData("id,g_b,note\na,80,\"\nb,81,\"", "runs on")]
    [InlineData("id,A,B\ns_g,0.02,0.03\ng_b,80,90", "may be meant as a parameter")]
    [InlineData("id,s_g,Empfindlichkeit\na,0.02,3.9e-5", "may be meant as a parameter")]
    [InlineData(",id,g_b\n0.02,a,80", "stands under no column name")]
    [InlineData("Page,60\nid,g_b\nBaker,80", "above the header")]
    [InlineData("Clinic export,2.1\nid,g_b\nBaker,80", "above the header")]
    [InlineData("Ann Lee,\nid,g_b\nBob,80", "above the header")]
    [InlineData("x y,2000\nid,v (mL)\na,12000", "above the header")]
    [InlineData("id,s_g,p1\na,0.02,0.03", "appears twice")]
    public void ATableOfAnotherShapeIsRefused(string csv, string problem) => Assert.Contains(problem, Refusal(csv).Problem);

    [Theory]
    [InlineData("S_I")]
    [InlineData("Vg")]
    [InlineData("BW")]
    [InlineData("GEZI (1/min)")]
    [InlineData("p4")]
    [InlineData("s_q")]
    [InlineData("BG")]
    [InlineData("g_b..mmol.L.")]
    [InlineData("fitted_p3")]
    [InlineData("meanSI")]
    [InlineData("n.1")]
    [InlineData("Insulin sensitivity")]
    [InlineData("decay (1/min)")]
    [InlineData("max_carbs")]
    public void AColumnThatMayChangeThePatientIsRefusedWithNoHint(string column)
    {
        var error = Refusal($"id,s_g,{column}\na,0.02,5");
        Assert.Equal((1, column.Split(" (")[0]), (error.Line, error.Key));
        Assert.DoesNotContain("nearest", error.Remedy);
    }

    [Fact]
    public void ASummaryLabelIsRefusedBelowAPatientAndIsAPatientAboveAll()
    {
        string[] labels =
        [
            .. Summaries, "Min", "average", "Pooled", "Overall", "Moyenne", "Écart-type", "Médiane", "Total général", "Mittelwert", "Standardabweichung", "Gesamt",
            "Media", "Desviación estándar", "Mediana", "Suma",
        ];
        foreach (var label in labels)
        {
            var error = Refusal($"id,g_b\nP1,71.2\nP2,71.3\n{label},69.9");
            Assert.Equal((4, "Delete the row, or rename the patient."), (error.Line, error.Remedy));

            var cohort = CohortReader.Parse($"id,g_b\n{label},80\nP1,79.5\nP2,80.5", Plain);
            Assert.Equal([label, "P1", "P2"], cohort.Patients.Select(patient => patient.Id));
            Assert.StartsWith("Line 2 was read as a patient", Assert.Single(cohort.Warnings));
        }
    }

    [Theory]
    [InlineData("Fitted parameters, 5 min samples")]
    [InlineData("Fits, 2.5 years of follow-up")]
    [InlineData("Fits, second visit")]
    [InlineData("Targets, 70-180 mg/dL by day")]
    public void ATitleMayHaveACommaAndWords(string title) =>
        Assert.StartsWith("Line 1 was passed over as a title", Assert.Single(CohortReader.Parse($"{title}\nid,g_b\nBaker,80", Plain).Warnings));

    [Theory]
    [InlineData("Fitted parameters, 5 min samples\nid,g_b\nP1,80", "P1")]
    [InlineData("Clinic export,2.1\nid,g_b\nP1,80", "P1")]
    [InlineData("Clinic export,2.1,final\nid,s_g,g_b\nP1,0.02,80", "P1")]
    [InlineData("Untitled,\nid,g_b\nP1,80", "P1")]
    [InlineData("id,g_b\naverage,80\nP1,79.5\nP2,80.5", "average P1 P2")]
    [InlineData("id,g_b\nP1,80\nControls,\n#x,\nDate,", "P1 Controls #x Date")]
    [InlineData("id,g_b\nAdults,\nP1,80", "P1")]
    public void AStoredTableKeepsThePatientsThatItsBundleLists(string table, string ids) => Assert.Equal(ids.Split(' '), Stored(table, ids.Split(' ')));

    [Fact]
    public void AStoredTableHidesNoPatient()
    {
        const string table = $"{Header}\nlow,0.02,80\nmean,0.025,90\nhigh,0.03,100\nanyone,,";
        Assert.Equal(["low", "mean", "high", "anyone"], Stored(table, "low"));
        Assert.All(["x,0.01,70", "Page,,60", "x,NA,4 mmol/L", "x,0.01"], line => Assert.Equal(1, Assert.Throws<InputException>(() => Stored($"{line}\n{table}", "low")).Line));
    }

    private static string[] Stored(string csv, params string[] listed) =>
        [.. CohortReader.Parse(csv, Plain, storedIds: listed.ToHashSet()).Patients.Select(patient => patient.Id)];

    private static InputException Refusal(string csv) => Assert.Throws<InputException>(() => CohortReader.Parse(csv, Plain));

    /// <summary>A table in one of five dialects, with titles, notes and summaries, which may then be sorted or shuffled.</summary>
    private static (List<Line> Lines, string Text) Table(SeededRandom random)
    {
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

        var separator = Any(',', ',', ';', '\t', '|');
        var hasRowNames = random.Next(4) == 0;
        var missing = Any("", "", "NA", "NaN");
        var ids = Any<string[]>(["adult-01", "adult-07", "adult-12", "adult-30"], ["A", "B", "N", "Z"], ["Ann", "Joe", "Li Wei", "Zoë"], ["1", "2", "10", "2001"], ["P1", "P2", "P3", "P4"]);

        var lines = new List<Line> { new(Role.Header, [Any("id", "Subject"), Any("s_g", "p1"), "g_b (mg/dL)"]) };
        foreach (var id in ids.Take(1 + random.Next(ids.Length)))
        {
            var sG = lines.Count > 1 && random.Next(3) == 0 ? missing : Any("0.02", "1/50", "2e-2", "1.2 1/h");
            var gB = random.Next(3) == 0 ? missing : Any("90.08", "5 mmol/L");
            var population = Plain.Population.With(sG: sG == missing ? default(Bounds?) : 0.02, gB: gB == missing ? default(Bounds?) : 90.08);
            lines.Add(new(sG == missing && gB == missing ? Role.BarePatient : Role.Patient, [id, sG, gB], population));
        }

        if (random.Next(4) == 0)
        {
            // Its line ends after a whole number, as "Page,1" does.
            lines.Insert(random.Next(lines.Count + 1), new(Role.Patient, [Any(Captions), "1", ""], Plain.Population.With(sG: 1)));
        }

        for (var extras = random.Next(4); extras > 0; extras--)
        {
            var line = random.Next(6) switch
            {
                0 => new Line(Role.Empty, Any<string[]>([""], ["", "", ""])),
                1 => new Line(Role.Labelled, [Any(Summaries), "0.02", ""], Plain.Population.With(sG: 0.02)),
                2 => new Line(Role.Other, [Any(Prose)]),
                _ => new Line(Role.Other, [Any(Prose), "", ""]),
            };
            lines.Insert(random.Next(lines.Count + 1), line);
        }

        lines = random.Next(6) switch
        {
            0 => [.. lines.OrderBy(line => line.Cells[0], StringComparer.Ordinal)],
            1 => [.. lines.OrderByDescending(line => line.Cells[^1], StringComparer.Ordinal)],
            2 => [.. lines.OrderBy(_ => random.NextDouble())],
            _ => lines,
        };
        return (lines, string.Join(Any("\n", "\r\n"), lines.Select(Written)));

        string Written(Line line, int index)
        {
            var cells = line.Cells.Select((cell, k) => separator == ';' && k > 0 ? cell.Replace('.', ',') : cell);
            var name = line.Population is not null ? $"\"{index}\"" : "";
            return string.Join(separator, hasRowNames && line.Cells.Length > 1 ? cells.Prepend(name) : cells);
        }
    }

    private enum Role
    {
        Empty,
        Header,
        Patient,
        BarePatient,

        /// <summary>Values under the label of a summary.</summary>
        Labelled,
        Other,
    }

    private sealed record Line(Role Role, string[] Cells, Population Population = null);
}
