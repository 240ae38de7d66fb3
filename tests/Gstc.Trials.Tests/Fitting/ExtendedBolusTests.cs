using Gstc.Model;

namespace Gstc.Trials.Tests;

public class ExtendedBolusTests
{
    [Fact]
    public void An_extended_bolus_is_insulin_but_not_basal_insulin()
    {
        var log = PumpLog.Parse("""
            [{"type": "cbg", "time": "2026-01-05T00:00:00Z", "value": 120, "units": "mg/dL"},
             {"type": "cbg", "time": "2026-01-05T06:00:00Z", "value": 120, "units": "mg/dL"},
             {"type": "basal", "time": "2026-01-05T00:00:00Z", "deliveryType": "scheduled", "rate": 1.2,
              "duration": 21600000},
             {"type": "bolus", "time": "2026-01-05T01:00:00Z", "extended": 4, "duration": 14400000}]
            """);
        var doses = LoggedDoses.Of(log.Rows);
        Assert.Equal(4 * ((6 * 1.2) + 4), doses.Daily, 6);
        Assert.Equal(20, doses.Basal, 6);
        Assert.Equal(20, new LogGrid(log).UsualBasal, 6);
    }
}
