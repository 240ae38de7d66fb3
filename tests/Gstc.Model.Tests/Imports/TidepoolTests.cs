using static Gstc.Model.Tests.Exported;

namespace Gstc.Model.Tests;

public class TidepoolTests
{
    private const string Temp = "type:'basal',deliveryType:'temp',time:@";
    private const string Scheduled = "type:'basal',deliveryType:'scheduled',time:@";
    private const string Bolus = "type:'bolus',time:@";
    private const string Wizard = "type:'wizard',carbInput:40,recommended:{net:9},insulinOnBoard:1,time:@";
    private const string Pen = "type:'insulin',dose:{total:3,units:'Units'},time:@";

    [Theory]
    [InlineData(Temp + "60,rate:2,duration:1800000,expectedDuration:3600000", "60=2 90=1")]
    [InlineData(Temp + "60,percent:0.5,suppressed:{rate:1},duration:1800000", "60=0.5 90=1")]
    [InlineData(Temp + "60,rate:2,duration:1800000,payload:{deliveredUnits:0.9}", "60=1.8 90=1")]
    [InlineData("type:'basal',deliveryType:'automated',time:@60,rate:0.2,duration:300000", "60=0.2 65=1")]
    [InlineData("type:'basal',deliveryType:'suspend',time:@60,duration:600000,suppressed:{rate:1}", "60=0 70=1")]
    [InlineData("type:'deviceEvent',subType:'status',status:'suspended',time:@60,duration:600000", "60=0 70=1")]
    [InlineData(Scheduled + "60,rate:2,duration:600000|" + Scheduled + "90,rate:3,duration:16200000", "60=2 70=? 90=3")]
    [InlineData(Scheduled + "60,rate:2,duration:590000|" + Scheduled + "70,rate:3,duration:17400000", "60=2 70=3")]
    [InlineData(Scheduled + "0,rate:1,duration:600000,uploadId:'earlier'", "")]
    [InlineData(Bolus + "60,subType:'normal',normal:1,expectedNormal:4", "60+1")]
    [InlineData(Bolus + "60,subType:'square',extended:2,expectedExtended:4,duration:3600000", "60=3 120=1")]
    [InlineData(Bolus + "60,subType:'dual/square',normal:3,extended:2,duration:3600000", "60=3 60+3 120=1")]
    [InlineData(
        Bolus + "60,subType:'automated',normal:0.1|" + Bolus + "65,subType:'automated',normal:0.1",
        "60+0.1 65+0.1")]
    [InlineData(Wizard + "60,bolus:'a'|" + Bolus + "60,normal:2,id:'a'", "60+2")]
    [InlineData(Wizard + "60,bolus:{type:'bolus',normal:2}", "60+2")]
    [InlineData(Wizard + "60,bolus:{normal:2,id:'a',time:@60}|" + Bolus + "60,normal:2,id:'a'", "60+2")]
    [InlineData(Wizard + "60,bolus:{normal:2}|" + Bolus + "60.5,normal:2", "60+2")]
    [InlineData(Wizard + "60", "")]
    [InlineData(Bolus + "60,normal:2,id:'a',uploadId:'1'|" + Bolus + "61,normal:2,id:'b',uploadId:'2'", "60+2")]
    [InlineData(Bolus + "60,normal:2,id:'a',_active:false|" + Bolus + "60,normal:3,id:'a',_active:true", "60+3")]
    [InlineData(Bolus + "60,normal:2,deletedTime:@99|" + Bolus + "70,normal:2,archivedTime:@99", "")]
    [InlineData(Pen + "60,formulation:{simple:{actingType:'rapid'}}", "60+3")]
    [InlineData("type:'deviceEvent',subType:'prime',volume:9,time:@60|type:'pumpSettings',bolus:{max:9},time:@0", "")]
    public void Insulin_counts_once_as_delivered(string records, string doses) =>
        Assert.Equal($"0=1 {doses}".Trim(), Tidepool(records).Doses());

    [Theory]
    [InlineData("type:'bolus',normal:2,deviceTime:'2026-03-29T01:00:00'", "time is missing or unreadable")]
    [InlineData(Bolus + "60,expectedNormal:2", "what was delivered")]
    [InlineData(Bolus + "60,subType:'dual/square',normal:2", "what was delivered")]
    [InlineData(Bolus + "60,extended:2", "duration: it is missing")]
    [InlineData(Bolus + "60,normal:2,amount:3", "amount: this may be insulin")]
    [InlineData(Wizard + "60,bolus:'Ann'", "a bolus that the export lacks")]
    [InlineData(Pen + "60,formulation:{simple:{actingType:'long'}}", "not known to act fast")]
    [InlineData(Pen + "60", "not known to act fast")]
    [InlineData("type:'penDose',time:@60", "does not know this type")]
    [InlineData("type:'Ann',time:@60,units:4", "units: this may be insulin")]
    [InlineData("type:'Ann',time:@60,payload:{insulin:4}", "payload: this may be insulin")]
    [InlineData("time:@60,normal:4", "type: it is missing")]
    [InlineData("type:'basal',deliveryType:'injected',time:@60,value:20", "deliveryType")]
    [InlineData(Temp + "60,percent:0.5,duration:60000", "rate: it is missing")]
    [InlineData("type:'cbg',time:@2,value:120,units:'mmol/L'", "no reading in the unit")]
    [InlineData("type:'cbg',time:@2,value:120", "neither mmol/L nor mg/dL")]
    [InlineData("exportError:'Too large'", "incomplete")]
    [InlineData(Bolus + "60,normal:2,_userId:'Ann'|" + Bolus + "90,normal:2,_userId:'Bo'", "several people")]
    [InlineData(
        Scheduled + "10,rate:2,duration:9000000,deviceId:'Ann'|"
        + Scheduled + "20,rate:3,duration:9000000,deviceId:'Bo'",
        "two pumps")]
    [InlineData(
        Bolus + "60,normal:2,deviceTime:'T',uploadId:'Ann'|" + Bolus + "120,normal:2,deviceTime:'T',uploadId:'Bo'",
        "time zone is wrong")]
    public void What_cannot_be_read_is_refused_without_its_text(string records, string cause)
    {
        var message = Refusal(() => Tidepool(records));
        Assert.Contains(cause, message);
        Assert.DoesNotContain("Ann", message);
    }

    [Fact]
    public void Durations_may_be_in_minutes_but_not_in_seconds()
    {
        var records = $"{Temp}60,rate:2,duration:300|{Bolus}120,extended:1,duration:60";
        Assert.Equal("0=1 60=2 120=3 180=2", Tidepool(records, "rate:1,duration:60,time:@0").Doses());
        Assert.Contains("neither ms nor minutes", Refusal(() => Tidepool(records, "rate:1,duration:3600,time:@0")));
    }

    [Fact]
    public void A_stop_of_seconds_stays_short_among_durations_in_minutes() => Assert.StartsWith(
        "0=1 30=0 30.5=1 60=2",
        Tidepool(
            $"{Temp}60,rate:2,duration:60|{Temp}120,rate:2,duration:60|{Temp}180,rate:2,duration:60"
                + $"|{Temp}240,rate:2,duration:120"
                + "|type:'deviceEvent',subType:'status',status:'suspended',time:@30,duration:30000",
            "rate:1,duration:60,time:@0").Doses());

    [Fact]
    public void Delivered_units_count_when_durations_are_in_minutes() => Assert.Equal(
        "0=1 60=1.8",
        Tidepool(Temp + "60,rate:2,duration:300,payload:{deliveredUnits:9}", "rate:1,duration:60,time:@0").Doses());

    [Fact]
    public void Readings_carbs_and_the_clock_are_the_persons_own()
    {
        var log = Tidepool(
            $"{Wizard}10|type:'food',time:@20,nutrition:{{carbohydrate:{{net:15,units:'grams'}}}}"
            + "|type:'smbg',time:@22,value:3,units:'mmol/L'|type:'cbg',time:@365,value:100,units:'mg/dL'"
            + "|type:'cbg',time:@370,value:0,units:'mmol/L',annotations:[{code:'bg/out-of-range',value:'low'}]"
            + $"|{Scheduled}60,rate:1,duration:18600000,timezoneOffset:120",
            "rate:1,duration:3600000,time:@0,timezoneOffset:60");
        Assert.Equal([120, 100, 40], log.Rows.Select(row => row.Glucose ?? 0).Distinct());
        Assert.Equal([40, 15], log.Rows.Select(row => row.Carbs).Where(carbs => carbs > 0));
        Assert.Equal(("2026-03-29 01:55", "2026-03-29 03:00"), (log.TimeOf(55), log.TimeOf(60)));
        Assert.Equal((GlucoseUnit.MgPerDl, "a Tidepool export"), (log.GlucoseUnit, log.Content.Name));
    }

    [Fact]
    public void Micro_boluses_may_be_all_the_insulin_but_meal_boluses_may_not()
    {
        var pulses = Json([.. Readings(), .. Every(5, 0, 420, minute => $"{Bolus}{minute},normal:0.1")]);
        var log = PumpLog.Parse(pulses, new() { GlucoseUnit = GlucoseUnit.MmolPerL });
        Assert.All(log.Rows, row => Assert.Equal((0, 100), (row.Basal, row.Bolus)));
        Assert.Equal(GlucoseUnit.MmolPerL, log.GlucoseUnit);
        var stop = Json("type:'basal',deliveryType:'suspend',time:@61,duration:120000");
        Assert.All(PumpLog.Parse($"{pulses[..^1]},{stop[1..]}").Rows, row => Assert.Equal(0, row.Basal));
        var meals = Json([.. Readings(), Bolus + "9,normal:4"]);
        Assert.Contains("basal rate at any reading", Refusal(() => PumpLog.Parse(meals)));
    }
}
