using static Gstc.Model.Tests.LogText;

namespace Gstc.Model.Tests;

public class LogColumnTests
{
    [Theory]
    [InlineData(Header + "0,120,1.2,,|5,,,2.5,40")]
    [InlineData("Carbs (g),Bolus (U),Basal Rate (U/hr),Sensor Glucose (mg/dL),Time (min)|,,1.2,120,10|40,2.5,NA,-,15")]
    [InlineData("time_h,glucose_mg_dl,basal_u_per_h,bolus_units,carbs_g|0,120,1.2,0,0|0.08333333333,,1.2,2.5,40")]
    [InlineData("seconds,CGM,basal (mU/min),bolus [mU],CHO [g]|0,120,20,,|300,,,2500,40")]
    [InlineData("minute,bg,basalRate,insulinBolus,meal|0,120 mg/dL,0.02 U/min,,|5,,,2.5 U,40 g")]
    [InlineData("time glucose..mg.dL. basal..U.h. bolus..U. carbs..g.|0 120 1.2 NA NA|5 NA NA 2.5 40")]
    [InlineData("Datum;Uhrzeit;Glukose;Basal;Bolus;KH|13.01.2024;00:00;120;1,2;;|13.01.2024;00:05;;;2,5;40")]
    [InlineData(",glucose,basal,bolus,carbs|2026-03-02 00:00:00,120.0,1.2,,|2026-03-02 00:05:00,,,2.5,40.0")]
    public void Titles_and_units_may_be_spelled_in_many_ways(string text)
    {
        var log = Read(text);
        Assert.Equal([new(0, 120, 20, 0, 0), new(5, null, 20, 2500, 40)], log.Rows.Select(row => row with { Basal = Math.Round(row.Basal.Value, 9) }));
        Assert.Equal(
            (GlucoseUnit.MgPerDl, "log.csv", Sha256.Of(text.Replace('|', '\n'))),
            (log.GlucoseUnit, log.Content.Name, log.Content.Hash));
        Assert.Empty(log.Warnings);
    }

    [Fact]
    public void The_basal_rate_is_unknown_until_it_is_given_and_then_holds() =>
        Assert.Equal([null, 10, 10, 0, 10], Read("time,glucose,basal (mU/min),bolus,carbs|0,99,,,|5,99,10,,|10,99,,,|15,99,0,,|20,99,10,,").Rows.Select(row => row.Basal));

    [Theory]
    [InlineData("glucose (mmol/L)", "6.5", null)]
    [InlineData("glucose_mmol", "6.5", GlucoseUnit.MmolPerL)]
    [InlineData("glucose", "6.5", null)]
    [InlineData("glucose", "6.5 mmol/L", null)]
    public void Millimoles_are_known_by_title_cell_or_size(string title, string cell, GlucoseUnit? option)
    {
        var log = Read($"time,{title},basal,bolus,carbs|0,{cell},1,,", new() { GlucoseUnit = option });
        Assert.Equal(GlucoseUnit.MmolPerL, log.GlucoseUnit);
        Assert.Equal(117.104, log.Rows[0].Glucose.Value, 1e-9);
    }

    [Fact]
    public void The_option_settles_a_doubtful_unit_and_may_not_contradict_the_file()
    {
        const string Doubtful = Header + "0,25,1,,";
        Assert.Contains("--glucose-unit mmol/L", Refusal(Doubtful));
        Assert.Equal(25, Read(Doubtful, new() { GlucoseUnit = GlucoseUnit.MgPerDl }).Rows[0].Glucose);
        Assert.Equal(450.4, Read(Doubtful, new() { GlucoseUnit = GlucoseUnit.MmolPerL }).Rows[0].Glucose.Value, 1e-9);
        Assert.Contains("--glucose-unit says mmol/L, but the median of 120", Refusal(At("0").Replace("100", "120"), new() { GlucoseUnit = GlucoseUnit.MmolPerL }));
        Assert.Contains("the file says mg/dL", Refusal(Doubtful.Replace("glucose", "glucose (mg/dL)"), new() { GlucoseUnit = GlucoseUnit.MmolPerL }));
    }

    [Fact]
    public void A_reading_beyond_the_sensors_range_is_kept_at_its_limit_and_0_is_no_reading()
    {
        var log = Read(Header + "0,Low,1,,|5,LO,,,|10,<40,,,|15,0,,,|20,120,,,|25,450,,,|30,HI,,,|35,high,,,");
        Assert.Equal([40, 40, 40, null, 120, 450, 450, 450], log.Rows.Select(row => row.Glucose));
        Assert.Equal(["Line 5", "Lines 2, 3, 4", "Lines 8, 9"], log.Warnings.Select(warning => warning.Split(':')[0]));
    }

    [Theory]
    [InlineData("time,glucose,basal,carbs|0,99,1,", "1: bolus: the column is missing")]
    [InlineData("time,glucos,basal,bolus,carbs|0,99,1,,", "If it is \"glucos\", rename")]
    [InlineData("glucose,basal,bolus,carbs|99,1,,", "time: the column is missing")]
    [InlineData("patient,minute,glucose,insulin,reading,carbs,subcutaneous_glucose,e_x,e_i|nominal,0,80,16,80,0,,0,0", "gstc simulate --log")]
    [InlineData("time,glucose,basal,bolus,carbs,correction|0,99,1,,,2", "\"correction\" may hold insulin")]
    [InlineData("time,glucose,basal,bolus,carbs,extra (U)|0,99,1,,,2", "\"extra (U)\" may hold insulin")]
    [InlineData("time,glucose,basal,insulin,carbs|0,99,1,2,", "\"insulin\" may hold insulin")]
    [InlineData("time,glucose,basal,bolus,carbs,meal|0,99,1,,20,30", "may both hold the carbs")]
    [InlineData("time,glucose,basal (U),bolus,carbs|0,99,1,,", "1: basal: \"U\" is not a unit")]
    [InlineData("time,glucose,basal (%),bolus,carbs|0,99,1,,", "\"%\" is not a unit")]
    [InlineData("time,glucose,basal,bolus (U/min),carbs|0,99,1,1,", "\"U/min\" is not a unit")]
    [InlineData("time,glucose (mg/dL),basal,bolus,carbs|0,6.5,1,,", "the title says mg/dL, but the median of 6.5")]
    [InlineData("time,glucose (mmol/L),basal,bolus,carbs|0,120,1,,", "the title says mmol/L, but the median of 120")]
    [InlineData(
        "subject,time,glucose,basal,bolus,carbs|A,0,99,1,,|B,5,99,1,,", "3: subject: the cell differs from that on line 2")]
    [InlineData(Header + "0,99,1,,|5,99,1,,|10,6.5,1,,", "4: glucose: \"6.5\" is no reading")]
    [InlineData(Header + "0,99,1,,|5,-1,1,,|10,99,1,,", "3: glucose: \"-1\" is no reading")]
    [InlineData(Header + "0,99,1,-2,", "2: bolus: \"-2\" is negative")]
    [InlineData(Header + "0,99,1,,|5,99,1,,|10,99,1267,,", "4: basal: \"1267\" is too large")]
    [InlineData(Header + "0,99,1,50/50,", "\"50/50\" is not a number")]
    [InlineData(Header + "0,99,suspend,,", "2: basal: the cell is not a number")]
    [InlineData(Header + "0,99,21.1,,", "median of 21.1 is unlikely in U/h")]
    [InlineData(Header + "0,99,0.021,,", "median of 0.021 is unlikely in U/h")]
    [InlineData(Header + "0,99,,,", "the column holds no rate")]
    [InlineData(Header + "0,,1,,", "the column holds no reading")]
    [InlineData(Header + "min,mg/dL,U/h,U,g|0,99,1,,", "row of units")]
    [InlineData(Header + "0,99,1,,|time,glucose,basal,carbs,bolus|5,99,1,40,", "3: this is a second header")]
    [InlineData("0,99,1,2,|" + Header + "5,99,1,,", "stands above the header")]
    [InlineData("time,glucose,basal,bolus,carbs,fat protein bolus (U)|0,99,1,,,2", "fat protein bolus")]
    [InlineData("time (min),glucose,basal,bolus,carbs|0,99,0.08,,|30,99,,20,200|1440,99,,,", "only 9% of all insulin")]
    public void What_could_be_misread_is_refused(string text, string expected) => Assert.Contains(expected, Refusal(text));

    [Theory]
    [InlineData("time,glucose,basal,bolus,carbs,insulin on board (U),steps|0,99,1,,,2,30", "The columns \"insulin on board\", \"steps\" were ignored.")]
    [InlineData("time,glucose,basal,bolus,carbs,protein (g)|0,99,1,,,20", "\"protein\" was ignored")]
    [InlineData("time,glucose,basal,bolus,carbs,bolus type|0,99,1,2,,normal", "\"bolus type\" was ignored")]
    [InlineData("time,BG,sensor glucose,basal,bolus,carbs|0,150,99,1,,", "\"BG\" was ignored")]
    [InlineData("id,time,glucose,basal,bolus,carbs|1,0,99,1,,|2,5,99,1,,", "\"id\" was ignored")]
    [InlineData("Pump export|" + Header + "0,99,1,,", "Line 1 was passed over as a title")]
    [InlineData(Header + "0,99,1,2,|Total,,,2,", "Line 3 was passed over as a summary")]
    [InlineData(Header + "0,99,1,,|" + Header + "5,99,1,,", "Line 3 was passed over as the header again")]
    [InlineData(Header + "0,99,1,,|#5,99,1,2,", "Line 3 was passed over as a comment")]
    [InlineData(Header + "0,99,1,4,|5,,,4,|10,,,45,", "Line 4: \"bolus\" is above 30 U")]
    [InlineData(Header + "0,99,1,,|5,99,0,,|10,99,0,,|15,99,0,,", "0 for most of the log")]
    public void What_is_passed_over_or_doubtful_gets_a_warning(string text, string expected)
    {
        var log = Read(text);
        Assert.Contains(expected, Assert.Single(log.Warnings));
        Assert.Equal(99, log.Rows[0].Glucose);
    }

    [SkippableTheory]
    [InlineData("adult-001.csv", 2016, 104_950, 1237, GlucoseUnit.MgPerDl)]
    [InlineData("t1d-uom-2308.csv", 4128, 223_750, 2075.8, GlucoseUnit.MmolPerL)]
    public void The_reference_logs_are_read_whole(string name, int rows, double boluses, double carbs, GlucoseUnit unit)
    {
        var log = PumpLog.Load(ReferenceData.PathOf("logs", name));
        Assert.Equal((rows, unit), (log.Rows.Count, log.GlucoseUnit));
        Assert.Equal(boluses, log.Rows.Sum(row => row.Bolus), 1e-6);
        Assert.Equal(carbs, log.Rows.Sum(row => row.Carbs), 1e-6);
    }
}
