namespace Gstc.Model.Tests;

public class CohortReaderTests
{
    private static readonly Study Plain = Study.Parse(Examples.Plain);

    [Theory]
    [InlineData("id,s_g,g_b\na,0.02,90.08\nb,,100\n")]
    [InlineData("\uFEFF ID , S_G ,Gb \r\n a , 0.02 , 90.08 \r\n\r\n,,\r\nb,,100")]
    [InlineData("id,s_g,g_b\ra,0.02,90.08\rb,,100\r")]
    [InlineData("Clinic export, 5\" disk\n\nid;s_g;g_b\na;0,02;90,08\nb;;100\n")]
    [InlineData("sep=;\nid;s_g;g_b;\na;2,0E-02;90,080;\nb;;100;\n")]
    [InlineData("Patient\tg_b (mmol/L)\ts_g [1/h]\na\t5\t1.2\nb\t100 mg/dL\t\n")]
    [InlineData("\"id\",\"s_g\",\"g_b\"\n\"a\", \"0,02\",\"90,08\"\n\"b\",\"\",\"100\"\n")]
    [InlineData("id,s_g,g_b,Notes\na,0.02,90.08,fasting\nb,,100,\n")]
    [InlineData(",id,s_g,g_b\n,a,1/50,5 mmol/L\n,b,,100\n")]
    [InlineData("id,s_g,g_b\na,0.02,90.08,\nb,,100,\n")]
    [InlineData("\"\",\"id\",\"s_g\",\"g_b\"\n\"1\",\"a\",0.02,90.08\n\"2\",\"b\",NA,100\n")]
    [InlineData("\"\";\"s_g\";\"g_b\"\n\"a\";0,02;90,08\n\"b\";NA;100\n")]
    [InlineData("\"id\" \"s_g\" \"g_b (mg/dL)\"\n\"1\" \"a\" 0.02 90.08\n\"2\" \"b\" NA 100\n")]
    [InlineData("\"s_g\" \"g_b\"\n\"a\" 0.02 90.08\n\"b\" NA 100\n")]
    [InlineData("id\ts_g\tg_b\n1\ta\t0.02\t90.08\n2\tb\tNA\t100\n")]
    [InlineData(",Unnamed: 0,Subject,p1,g_b,Unnamed: 4\n0,0,a,0.02,90.08,\n1,1,b,NaN,100.0,NaN\n")]
    [InlineData("Unnamed: 0,s_g,g_b\na,0.02,90.08\nb,<NA>,100\n")]
    [InlineData("No,id,name,age,sex,weight (kg),HbA1c,insulin type,s_g,g_b\n1,a,Ann,44,F,70,7.1,lispro,0.02,90.08\n2,b,Bob,51,M,80,6.5,aspart,#N/A,100\n")]
    [InlineData("Exported March 2, 2026\nDate,02.03.2026\nVersion 1.2\nFitted parameters, 5 min samples\nTable 1. Adults, 70-180 mg/dL\nWard 5, 12 beds\n# by Smith et al., 2009\nCohort,,\nDetails,Values,\nid,s_g,g_b\na,0.02,90.08\nb,,100\n")]
    public void EverySpellingGivesTheSamePatients(string csv) =>
        Assert.Equal([("a", Plain.Population.With(sG: 0.02, gB: 90.08)), ("b", Plain.Population.With(gB: 100))], CohortReader.Parse(csv, Plain).Patients);

    [Fact]
    public void EachColumnSetsItsOwnParameter() => Assert.Equal(
        [("x, \"y\"", new Population(0.01, 0.02, 3e-5, 0.04, 95, 6, 7))],
        CohortReader.Parse("v,i_b,g_b,n,p3,p2,s_g,id\n7,6,95,0.04,3e-5,0.02,0.01,\"x, \"\"y\"\"\"", Plain).Patients);

    [Theory]
    [InlineData("id,insulin_lag,v_g,uptake\na,60,190,0.25\nb,,NA,")]
    [InlineData("id,Insulin lag (h),Vg (L),Uptake (mg/dL/min)\na,1,19,0.25\nb,,,")]
    [InlineData("id;uptake;V_G;insulin-lag\na;0,25;19000 mL;1 h\nb;;;")]
    public void LagGlucoseVolumeAndUptakeAreTheRowsOrElseTheStudys(string csv)
    {
        var study = Plain.With(Plain.Population with { InsulinLag = new(30, 40), GlucoseVolume = 253, Uptake = 0.1 });
        var own = study.Population with { InsulinLag = 60, GlucoseVolume = 190, Uptake = 0.25 };
        Assert.Equal([("a", own), ("b", study.Population)], CohortReader.Parse(csv, study).Patients);
    }

    [Theory]
    [InlineData("VG", "160", "has no unit")]
    [InlineData("v_g", "16", "looks like litres")]
    [InlineData("v_g (mL/kg)", "160", "is not a unit")]
    [InlineData("v_g", "1.9 dL/kg", "is not a unit")]
    [InlineData("uptake (mg/kg/min)", "1", "is not a unit")]
    [InlineData("uptake", "-1", "negative")]
    [InlineData("insulin_lag", "slow", "number")]
    [InlineData("tau", "47", "is not read")]
    [InlineData("tau_2", "47", "Medtronic model")]
    [InlineData("tau_i", "47", "may be meant")]
    [InlineData("lag", "47", "may be meant")]
    [InlineData("SC delay", "47", "may be meant")]
    [InlineData("insuline_lag", "1 h", "may be meant")]
    [InlineData("uptak", "0.2", "may be meant")]
    [InlineData("sensor_lag", "10 minutes", "may be meant")]
    [InlineData("spacing", "4 h", "may be meant")]
    [InlineData("max_carbs", "90 g", "may be meant")]
    public void ALagVolumeOrUptakeThatCannotBeReadRightlyIsRefused(string title, string cell, string problem) =>
        Assert.Contains(problem, Assert.Throws<InputException>(() => CohortReader.Parse($"id,g_b,{title}\na,80,{cell}", Plain)).Problem);

    [Theory]
    [InlineData("uptake", "high")]
    [InlineData("lag", "47")]
    [InlineData("tau1", "49")]
    public void AStoredTableHidesNoParameterInAColumn(string title, string cell) => Assert.Equal(
        title, Assert.Throws<InputException>(() => CohortReader.Parse($"id,g_b,{title}\na,80,{cell}", Plain, storedIds: new HashSet<string> { "a" })).Key);

    [Theory]
    [InlineData("id,g_b\na,80\n\nb,81\na,82", "5: id: \"a\" was already used on line 2")]
    [InlineData("id,g_b\n\"a\nb\",80\n,81", "4: id: the patient has no id")]
    [InlineData("Title\nid,p_33\na,1", "2: p_33: the column is unknown, and may be meant as a parameter. Remove or rename it. The nearest known column is p3")]
    [InlineData("id,g_b\na,80\nb,81\nTotal,200", "4: id: \"Total\" looks like a row of sums")]
    [InlineData("id,p3\na,6e-5\n\nid,s_g,p3\nb,0.028,1.3e-5", "4: this is a second header, after that on line 1")]
    [InlineData("id,g_b\naverage,80\nhigh,100\nTotal,180", "4: id: \"Total\" looks like a row of sums")]
    [InlineData("s_g,g_b\n0.02,80", "1: id: the column is missing")]
    [InlineData("id,g_b,GB\na,80,80", "1: GB: the column appears twice")]
    [InlineData("id,g_b\na,80\nb,4.4", "3: g_b: 4.4 looks like mmol/L")]
    [InlineData("id,g_b (U/h)\na,80", "2: g_b: \"U/h\" is not a unit")]
    [InlineData("id,g_b\na,Inf", "2: g_b: \"Inf\" is not a finite number")]
    [InlineData("id,g_b\na,80,5", "2: \"5\" stands under no column name")]
    [InlineData("id,s_g,g_b\na,80", "2: the row has 2 of the header's 3 cells")]
    [InlineData("id,g_b\n\"a,80\nb,81", "2: a quotation mark")]
    [InlineData("id,g_b\na\",80\nb\",81", "2: a quotation mark")]
    [InlineData("id;s_g;i_b\na;0,02;1.234", "2: i_b: the mark in \"1.234\"")]
    [InlineData("id,i_b\na,\"1,234\"", "2: i_b: the mark in \"1,234\"")]
    [InlineData("id,g_b\n\n", "1: no row follows")]
    [InlineData("a,80\nb,81", " no line is a header")]
    [InlineData(" \n", " the file is empty")]
    public void AnErrorNamesLineAndColumn(string csv, string start) =>
        Assert.StartsWith("p.csv:" + start, Assert.Throws<InputException>(() => CohortReader.Parse(csv, Plain, "p.csv")).Message);

    [Theory]
    [InlineData(",", CsvRecords.MaxColumns, "columns")]
    [InlineData("\na", CsvTable.MaxRows + 1, "rows")]
    [InlineData("\n", CsvTable.MaxBytes, "larger")]
    public void TablesBeyondTheLimitsAreRefused(string piece, int count, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => CohortReader.Parse("id" + new System.Text.StringBuilder().Insert(0, piece, count), Plain)).Problem);
}
