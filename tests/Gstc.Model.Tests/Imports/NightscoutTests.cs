using static Gstc.Model.Tests.Exported;

namespace Gstc.Model.Tests;

public class NightscoutTests
{
    private const string Temp = "eventType:'Temp Basal',created_at:@";
    private const string Bolus = "eventType:'Correction Bolus',created_at:@";
    private const string Combo = "eventType:'Combo Bolus',created_at:@";
    private const string Note = "eventType:'Note',created_at:@";
    private const string Switch = "eventType:'Profile Switch',created_at:@";
    private const string Stop = "eventType:'Suspend Pump',created_at:@";
    private const string Resume = "eventType:'Resume Pump',created_at:@";
    private const string Stepped = "basal:[{time:'00:00',value:1},{time:'04:00',value:'2'}]";
    private const string Own = @"profileJson:'{\'timezone\':\'UTC\',\'basal\':[{\'time\':\'00:00\',\'value\':3}]}'";

    [Theory]
    [InlineData(Temp + "60,absolute:0,duration:30", "60=0 90=1")]
    [InlineData(Temp + "60,rate:'2.5',duration:'30'", "60=2.5 90=1")]
    [InlineData(Temp + "60,percent:-100,duration:30", "60=0 90=1")]
    [InlineData(Temp + "60,percent:50,rate:1.5,duration:30,durationInMilliseconds:1830000", "60=1.5 90.5=1")]
    [InlineData(Temp + "60,temp:'percent',rate:50,duration:30", "60=0.5 90=1")]
    [InlineData(Temp + "60,absolute:2,amount:0.9,duration:30", "60=1.8 90=1")]
    [InlineData(Temp + "60,absolute:2,amount:0.05,duration:0.01", "60=0 60+0.05 60.01=1")]
    [InlineData(Temp + "60,absolute:3,duration:30,extendedEmulated:{relative:2}", "60=3 90=1")]
    [InlineData(Temp + "60,absolute:2,duration:120|" + Temp + "70,absolute:3,duration:30", "60=2 70=3 100=1")]
    [InlineData(Temp + "60,absolute:2,duration:30|" + Temp + "70,duration:0", "60=2 70=1")]
    [InlineData(Temp + "60,absolute:2,duration:30|" + Temp + "60,rate:0,duration:0", "60=2 90=1")]
    [InlineData(Temp + "60,absolute:2,duration:30|" + Temp + "60,absolute:2,duration:10", "60=2 70=1")]
    [InlineData(Temp + "60,absolute:2,duration:30|" + Temp + "60,absolute:3,duration:30", "60=? 90=1")]
    [InlineData(Temp + "60,absolute:2,duration:60|" + Stop + "70|" + Resume + "80", "60=2 70=0 80=2 120=1")]
    [InlineData(Note + "60,notes:'PumpSuspend'|" + Note + "80,_type:'PumpResume'", "60=0 80=1")]
    [InlineData(Stop + "60,duration:15", "60=0 75=1")]
    [InlineData(Stop + "60|" + Bolus + "90,insulin:1", "60=? 90=1 90+1")]
    [InlineData(Stop + "60|" + Bolus + "90,insulin:1|" + Stop + "99|" + Resume + "110", "60=? 90=1 90+1 99=0 110=1")]
    [InlineData("eventType:'Temporary Override',created_at:@60,duration:60,insulinNeedsScaleFactor:1.5", "")]
    [InlineData(Switch + "60,profile:'B'", "60=2")]
    [InlineData(Switch + "60,profile:'B'|" + Switch + "90,profile:'A',percentage:50,duration:30", "60=2 90=0.5 120=2")]
    [InlineData(Switch + "60,profile:'C (150%)',percentage:150,duration:30," + Own, "60=4.5 90=1")]
    [InlineData(Note + "60,originalPercentage:150,originalDuration:1800000," + Own, "60=3 90=1")]
    [InlineData(Switch + "60,profile:'C',duration:30", "60=? 90=1")]
    [InlineData(Switch + "60,profile:'B',isValid:false", "")]
    [InlineData(Temp + "60,rate:3,amount:0.5,duration:30|" + Temp + "70,duration:0", "60=3 70=1")]
    [InlineData(Temp + "60,rate:3,amount:1.5,duration:30|" + Temp + "70,duration:0", "60=3 70=1")]
    [InlineData(Temp + "60,rate:2,duration:30|" + Temp + "60,rate:2,amount:0.3,duration:10", "60=1.8 70=1")]
    [InlineData(Temp + "-1500,rate:1,duration:1560|" + Temp + "60,rate:2,duration:30", "1560=2 1590=1")]
    [InlineData(Note + "60,notes:'Pump suspended'|" + Note + "80,notes:'Resumed pump.'", "60=0 80=1")]
    [InlineData("eventType:'Pump Disconnect',created_at:@60,duration:15", "60=0 75=1")]
    [InlineData("eventType:'OpenAPS Offline',reason:'DISCONNECT_PUMP',created_at:@60,duration:15", "60=0 75=1")]
    [InlineData("eventType:'OpenAPS Offline',reason:'SUSPEND',created_at:@60,duration:15", "")]
    public void The_basal_rate_is_what_the_pump_gave(string treatments, string doses) =>
        Assert.Equal($"0=1 {doses}".Trim(), Nightscout(treatments).Doses());

    [Theory]
    [InlineData(Bolus + "60,insulin:1.5,programmed:4,duration:1,type:'normal'", "60+1.5")]
    [InlineData("eventType:'SMB',created_at:@60,insulin:0.2,bolus:{amount:0.2},duration:0", "60+0.2")]
    [InlineData("eventType:'Anything',timestamp:1774746000000,insulin:'2'", "60+2")]
    [InlineData("eventType:'Bolus',created_at:'2026-03-29T03:00:00+0200',insulin:2", "60+2")]
    [InlineData("created_at:@60,insulinInjections:[{insulin:'Fiasp',units:2}]", "60+2")]
    [InlineData(Bolus + "60,insulin:2,type:'square',duration:120", "60=2 180=1")]
    [InlineData(Bolus + "60,insulin:5,bolus:{amount:3},square:{amount:2,duration:60},duration:60", "60=3 60+3 120=1")]
    [InlineData(
        Combo + "60,enteredinsulin:5,insulin:3,splitNow:60,splitExt:40,relative:2,duration:60",
        "60=3 60+3 120=1")]
    [InlineData(Combo + "60,insulin:5,splitNow:'60',splitExt:'40',duration:60", "60=3 60+3 120=1")]
    [InlineData(
        Combo + "60,enteredinsulin:2,splitNow:0,splitExt:100,duration:60|" + Combo + "90,duration:0",
        "60=3 90=1")]
    [InlineData(Combo + "60,relative:2,duration:60|" + Stop + "90,duration:60", "60=3 90=0 150=1")]
    [InlineData(Combo + "60,insulin:2", "60+2")]
    [InlineData(Bolus + "60,insulin:2,type:'PRIMING'", "")]
    [InlineData(Note + "60,_type:'Prime',amount:3.2", "")]
    [InlineData(Bolus + "60,insulin:2,isValid:false", "")]
    [InlineData(Bolus + "60,insulin:2,identifier:'a'|identifier:'a',isValid:false", "")]
    [InlineData(
        Bolus + "60,insulin:2,_id:'a',srvModified:@61|" + Bolus + "70,insulin:3,_id:'a',srvModified:@99",
        "70+3")]
    [InlineData(Bolus + "60,insulin:2,_id:'a'|" + Bolus + "60,insulin:2,_id:{$oid:'a'}", "60+2")]
    [InlineData(Bolus + "60,insulin:2,_id:'a'|" + Bolus + "60.01,insulin:2,_id:'b'", "60+2")]
    [InlineData(Bolus + "60,insulin:2,enteredBy:'a'|" + Bolus + "61,insulin:2,enteredBy:'b'", "60+2")]
    [InlineData(Bolus + "60,insulin:2,_id:'a'|" + Bolus + "60,insulin:3,_id:'b'", "60+5")]
    [InlineData(
        Bolus + "60,insulin:0.1|" + Bolus + "61,insulin:0.1|" + Bolus + "65,insulin:0.1",
        "60+0.1 61+0.1 65+0.1")]
    [InlineData(
        Bolus + "60,insulin:0.1,app:'a'|" + Bolus + "60.5,insulin:0.1,app:'b'|"
        + Bolus + "61,insulin:0.1,app:'a'|" + Bolus + "61.5,insulin:0.1,app:'b'",
        "60+0.1 61+0.1")]
    [InlineData(Bolus + "60,insulin:4|" + Bolus + "61,insulin:4", "60+4")]
    [InlineData(Bolus + "60,insulin:0.1|" + Bolus + "60.05,insulin:0.1", "60+0.1")]
    [InlineData(Bolus + "60,insulin:2,_id:'a'|eventType:'Meal Bolus',created_at:@60,insulin:2,_id:'b'", "60+4")]
    [InlineData("eventType:'Extended Bolus',created_at:@60,insulin:2,duration:120,carbs:40", "60=2 180=1")]
    [InlineData(Note + "60,notes:'Pod failed with 40 units left'|" + Note + "70,notes:'New pen, 4 mm, at 9:30'", "")]
    public void Each_bolus_counts_once_as_delivered(string treatments, string doses) =>
        Assert.Equal($"0=1 {doses}".Trim(), Nightscout(treatments).Doses());

    [Theory]
    [InlineData("insulin:2,created_at:'29/03/2026 01:00'", "time is missing or unreadable")]
    [InlineData("insulin:2,created_at:'2026-03-29T01:00:00'", "time is missing or unreadable")]
    [InlineData(Bolus + "60,insulin:'2,5'", "record 1 (2026-03-29 01:00 UTC), insulin: it is not a plain number")]
    [InlineData(Bolus + "60,insulin:-1", "not from 0 to 100 U")]
    [InlineData(Bolus + "60,insulin:2,Insulin:3", "a field twice")]
    [InlineData(Bolus + "60,amount:2", "amount: this may be insulin")]
    [InlineData(Bolus + "60,bolus:2", "bolus: this may be insulin")]
    [InlineData(Bolus + "60,insulin:2,extendedUnits:1", "extendedUnits: this may be insulin")]
    [InlineData(Bolus + "60,insulin:2,type:'dual',duration:60", "how it was split")]
    [InlineData(Bolus + "60,insulin:2,_id:'Ann'|" + Bolus + "60,insulin:3,_id:'Ann'", "the same id")]
    [InlineData(Bolus + "60,insulin:20,isBasalInsulin:true", "long-acting")]
    [InlineData(Bolus + "60,insulin:20,insulinInjections:[{insulin:'Tresiba',units:20}]", "long-acting")]
    [InlineData(Note + "60,notes:'Ann had Lantus 20'", "long-acting")]
    [InlineData(Note + "60,notes:'Ann took 4u by pen'", "tell of a dose")]
    [InlineData(Note + "60,absolute:2,duration:30", "absolute: this may be insulin")]
    [InlineData("eventType:'Injection for Ann',created_at:@60", "does not know this type")]
    [InlineData(Combo + "60,enteredinsulin:5,splitNow:60,splitExt:40", "duration")]
    [InlineData(Temp + "60,absolute:2", "duration: it is missing")]
    [InlineData(Temp + "60,duration:30", "no rate and no percent")]
    [InlineData(Temp + "60,absolute:2,duration:1800", "over a day")]
    [InlineData(Temp + "60,absolute:2,duration:30,insulin:1", "insulin: this may be insulin")]
    [InlineData(Temp + "60,absolute:200,duration:30", "not from 0 to 35 U/h")]
    [InlineData(Bolus + "-500000,insulin:1", "gap of over 300 days")]
    [InlineData(Note + "60,notes:'Pod failed, 6u'", "tell of a dose")]
    [InlineData(Note + "60,notes:'Reservoir empty, 6.5 by pen'", "tell of a dose")]
    [InlineData(Stop + "60,notes:'cannula kinked, gave 6u in left arm'", "tell of a dose")]
    [InlineData("eventType:'Announcement',created_at:@60,notes:'Ann had 6 units'", "tell of a dose")]
    [InlineData(Bolus + "60,insulin:20,insulinType:'Basal'", "long-acting")]
    [InlineData(Note + "60,insulin:20,notes:'basal shot'", "long-acting")]
    [InlineData(Bolus + "60,insulin:2,'Ann insulin':1", "an unknown field: this may be insulin")]
    [InlineData(Bolus + "60,insulin:2,ann:{amount:1}", "an unknown field: this may be insulin")]
    public void What_may_hold_insulin_is_refused_without_its_text(string treatments, string cause)
    {
        var message = Refusal(() => Nightscout(treatments));
        Assert.Contains(cause, message);
        Assert.DoesNotContain("Ann", message);
    }

    [Theory]
    [InlineData("Europe/Berlin", "", "0=1 120=2", "01:00 08:00")]
    [InlineData("ETC/GMT-1", "", "0=1 180=2", "01:00 07:00")]
    [InlineData("GMT+01:30", "", "0=1 150=2", "01:30 07:30")]
    [InlineData("Etc/GMT+5", "", "0=2 300=1", "19:00 01:00")]
    [InlineData("UTC", "timeshift:1", "0=2 60=1 300=2", "00:00 06:00")]
    [InlineData("UTC", "timeshift:-3600000", "0=1 180=2", "00:00 06:00")]
    public void The_schedule_follows_the_profiles_clock(string zone, string shift, string doses, string clock)
    {
        // Berlin's clocks go forward an hour into these readings.
        var log = Nightscout($"{Switch}-60,profile:'A',{shift}", Profile($"timezone:'{zone}',{Stepped}"));
        Assert.Equal((doses, clock), (log.Doses(), $"{log.TimeOf(0)[11..]} {log.TimeOf(360)[11..]}"));
    }

    [Fact]
    public void A_percentage_follows_the_schedule() => Assert.Equal(
        "0=1 210=1.5 240=3 270=2",
        Nightscout(Temp + "210,percent:50,duration:60", Profile("timezone:'UTC'," + Stepped)).Doses());

    [Theory]
    [InlineData(Note + "0", "0=? 60=1 120=4")]
    [InlineData(Switch + "90,profile:'B'", "0=? 60=1 90=2 120=4")]
    [InlineData(Switch + "30,enteredBy:'openaps://AndroidAPS'," + Own, "0=? 30=3")]
    public void Each_profile_holds_from_its_start(string treatments, string doses)
    {
        var newest = "startDate:@120,timezone:'UTC',basal:4";
        Assert.Equal(doses, Nightscout(treatments, $"{newest}|{Profile().Replace("-9000", "60")}").Doses());
    }

    [Theory]
    [InlineData(Stepped, "timezone: it is missing")]
    [InlineData("timezone:'UTC+3'," + Stepped, "not known")]
    [InlineData("timezone:'UTC',basal:[{time:'4 pm',value:1}]", "such as 06:30")]
    [InlineData("timezone:'UTC',basal:[]", "basal")]
    public void A_faulty_profile_is_refused_only_if_it_is_in_force(string schedule, string cause)
    {
        Assert.Contains(cause, Refusal(() => Nightscout(Note + "0", Profile(schedule))));
        Assert.Equal("0=2", Nightscout(Switch + "0,profile:'B'", Profile(schedule)).Doses());
    }

    [Fact]
    public void A_default_that_the_store_lacks_is_refused() => Assert.Contains(
        "names no profile", Refusal(() => Nightscout(Note + "0", Profile().Replace(":'A'", ":'C'"))));

    [Fact]
    public void Readings_beyond_the_treatments_have_no_known_insulin()
    {
        var loop = Every(30, 2000, 3500, minute => $"{Temp}{minute},absolute:2,duration:30");
        var log = Nightscout(string.Join('|', loop), entries: Entries(4320));
        Assert.Equal("0=? 2000=2 3530=1 3530=?", log.Doses());
        Assert.Contains("does not tell what insulin was given at 558 of 865 readings", log.Warnings[0]);
    }

    [Fact]
    public void Carbs_do_not_show_that_doses_were_recorded()
    {
        var loop = Every(30, 0, 1410, minute => $"{Temp}{minute},absolute:2,duration:30");
        var meals = Every(300, 100, 4320, minute => $"{Note}{minute},carbs:10");
        var log = Nightscout(string.Join('|', loop.Concat(meals)), entries: Entries(4320));
        Assert.Equal("0=2 1440=1 1440=?", log.Doses());
    }

    [Fact]
    public void A_long_night_is_no_loss_once_the_loop_is_off()
    {
        var loop = Every(30, 0, 4320, minute => $"{Temp}{minute},absolute:1,duration:30");
        var doses = $"{string.Join('|', loop)}|{Bolus}4800,insulin:2|{Bolus}5700,insulin:3";
        Assert.Equal("0=1 4800+2 5700+3", Nightscout(doses, entries: Entries(5760)).Doses());
    }

    [Fact]
    public void Absolute_rates_that_fill_the_time_need_no_profile_whoever_enters_them()
    {
        var late = Profile().Replace("-9000", "9000");
        var loop = Every(30, 0, 360, minute => $"{Temp}{minute},rate:2,duration:30,enteredBy:'{minute % 60}'");
        Assert.Equal("0=2", Nightscout(string.Join('|', loop), late).Doses());
        Assert.Contains("startDate", Refusal(() => Nightscout(Temp + "60,rate:2,duration:30", late)));
    }

    [Theory]
    [InlineData(Note + "60,notes:'Took the pump off to swim'", "a stop of the pump")]
    [InlineData(Bolus + "60,insulin:2,app:'a'|" + Combo + "60,relative:2,duration:60,app:'b'", "may copy")]
    [InlineData(Bolus + "300,insulin:2", "no dose comes in the 5 hours")]
    public void A_doubt_gets_a_warning(string treatments, string warning) =>
        Assert.Contains(warning, Assert.Single(Nightscout(treatments).Warnings));

    [Fact]
    public void Late_twins_get_a_warning_and_a_first_night_gets_none()
    {
        Assert.Empty(Meals(1).Warnings);
        Assert.Contains("soon after an equal one", Assert.Single(Meals(2).Warnings));

        static PumpLog Meals(int copies) => Nightscout(
            string.Join('|', Enumerable.Range(0, copies).SelectMany(k =>
                Every(480, 400, 2800, minute => $"{Bolus}{minute + (60 * k)},insulin:4"))),
            entries: Entries(2880));
    }

    [Fact]
    public void Only_the_sensors_readings_count()
    {
        string[] entries =
        [
            "type:'SGV.',sgv:39,date:@0", "sgv:5,date:@5", "type:'mbg',mbg:90,date:@10", "sgv:'HIGH',date:@15",
            "sgv:{$numberInt:'99'},date:{$date:{$numberLong:'1774743600000'}}", "sgv:99,date:@20.1,device:'other'",
            "sgv:80,date:@25,isValid:false", "sgv:80,date:'soon'",
        ];
        var log = Nightscout("eventType:'BG Check',glucose:70,created_at:@7", Profile("units:'mmol'," + Flat), entries);
        var readings = log.Rows.Where(row => row.Glucose > 0).Select(row => (row.Minute, row.Glucose.Value));
        Assert.Equal([(0, 39), (15, 400), (20, 99)], readings);
        Assert.Equal(5, log.Warnings.Count);
        Assert.Equal((GlucoseUnit.MmolPerL, "a Nightscout export"), (log.GlucoseUnit, log.Content.Name));
        Assert.Contains("mmol/L", Refusal(() => Nightscout(Note + "0", entries: ["sgv:6.5,date:@0"])));
    }

    [Fact]
    public void Two_people_or_two_pumps_are_refused()
    {
        var other = Every(5, 2, 360, minute => $"sgv:200,date:@{minute}");
        Assert.Contains("two series", Refusal(() => Nightscout(Note + "0", entries: [.. Entries(), .. other])));
        var pumps = Every(5, 0, 60, minute => $"{Temp}{minute},rate:{minute % 3},duration:30,enteredBy:'{minute % 2}'");
        Assert.Contains("two pumps", Refusal(() => Nightscout(string.Join('|', pumps))));
    }
}
