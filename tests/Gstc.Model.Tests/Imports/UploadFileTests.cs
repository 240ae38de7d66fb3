using System.Text;
using static Gstc.Model.Tests.Exported;

namespace Gstc.Model.Tests;

public sealed class UploadFileTests : IDisposable
{
    private const string Doses = "0=1 60+2 120+3";

    private static readonly string First = Json("eventType:'Bolus',insulin:2,created_at:@60,notes:'café'")[1..^1];
    private static readonly string Second = Json("eventType:'Bolus',insulin:3,created_at:@120")[1..^1];

    private readonly TemporaryDirectory folder = new();

    public UploadFileTests()
    {
        folder.Write("nightscout_Entries.JSON", Json(Entries()));
        folder.Write("profiles.json", Json(Profile())[1..^1]);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("[A,B]")]
    [InlineData("A\r\nB\r\n\u001A")]
    [InlineData("[B][A,B,]")]
    [InlineData("{\"status\":200,\"result\":[A,B],\"more\":{}}\n{\"result\":[]}")]
    public void Records_may_be_listed_in_any_way(string shape)
    {
        var parts = shape.Select(part => part == 'A' ? First : part == 'B' ? Second : $"{part}");
        folder.Write("treatments.json", string.Concat(parts));
        Assert.Equal(Doses, PumpLog.Load(folder.Root).Doses());
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Any_encoding_is_streamed_across_buffers(string name, bool isMarked)
    {
        var large = First.Replace("café", new string('é', 100_000));
        var text = $"{{\"result\":[{large},{string.Join(',', Enumerable.Repeat(Second, 2000))}]}}";
        var encoding = Encoding.GetEncoding(name);
        var mark = isMarked ? encoding.GetPreamble() : [];
        File.WriteAllBytes(folder["treatments.json"], [.. mark, .. encoding.GetBytes(text)]);
        Assert.Equal(Doses, PumpLog.Load(folder.Root).Doses());
    }

    [Fact]
    public void Pages_are_found_by_name_or_content_and_the_status_is_not_read()
    {
        folder.Write("treatments-1.json", First);
        folder.Write("more.txt", Second);
        folder.Write("devicestatus.json", "[{ cut short");
        folder.Write("study.toml", "[safety]");
        var log = PumpLog.Load(folder.Root);
        Assert.Equal((Doses, 0), (log.Doses(), log.Warnings.Count));
    }

    [Theory]
    [InlineData("other.json", "{}", "lacks Nightscout's treatments. Save /api/v1/treatments.json")]
    [InlineData("treatments.json", "[]", "no record of treatments")]
    [InlineData("treatments.json", "[{\"insulin\":0},\n{\"ins", "treatments.json:2: the file is cut short, or is not")]
    [InlineData("treatments.json", "[{\"insulin\":0}", "cut short")]
    [InlineData("treatments.json", "<html>", "this is not JSON")]
    [InlineData("treatments.json", "{\"status\":401,\"message\":\"Unauthorized\"}", "the site's error message")]
    [InlineData("treatments.json", "[{\"sgv\":100}]", "belongs to Nightscout's entries")]
    [InlineData("treatments.json", "{\"treatments\":[{\"insulin\":2}]}", "this may be insulin")]
    [InlineData("treatments.json.gz", "\u001F", "Unpack it")]
    public void A_folder_that_is_no_export_is_refused(string name, string text, string cause)
    {
        folder.Write(name, text);
        Assert.Contains(cause, Refusal(() => PumpLog.Load(folder.Root)));
    }

    [Theory]
    [InlineData("[{\"type\":\"sgv\",\"sgv\":100}]", "Nightscout's entries alone")]
    [InlineData("{\"format\":1}", "no Tidepool export")]
    [InlineData("[1,2]", "not a list of records")]
    [InlineData("[]", "has no record")]
    public void Other_JSON_is_told_what_to_give(string text, string cause) =>
        Assert.Matches($"{cause}.*a folder with", Refusal(() => PumpLog.Load(folder.Write("log.json", text))));

    [Fact]
    public void A_CSV_file_may_start_with_a_bracket()
    {
        var path = folder.Write("log.json.csv", "[Export]\n" + LogText.At("0", "5").Replace('|', '\n'));
        Assert.Equal(2, PumpLog.Load(path).Rows.Count);
    }
}
