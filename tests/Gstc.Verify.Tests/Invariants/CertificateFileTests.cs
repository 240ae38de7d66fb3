using System.IO.Compression;
using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Verify.Tests.Invariants;

public class CertificateFileTests
{
    private static readonly Study Study = Study.Load(Repository.ExamplePath("nominal-70g"));
    private static readonly byte[] Bytes = CertificateFile.Write(Closure.Search(Study, Study.Population, 0, new(), default).Invariant);

    [Fact]
    public void A_certificate_reads_back_as_written() => Assert.Equal(Bytes, CertificateFile.Write(CertificateFile.Read(Bytes)));

    /// <summary>Each has a split and phases; the first has bands, and the second cuts and nudges. A change to the checker must go on accepting them.</summary>
    [Theory]
    [InlineData("format-1")]
    [InlineData("format-2")]
    public void A_stored_certificate_is_accepted(string format)
    {
        var folder = Repository.PathOf("tests", "Gstc.Verify.Tests", "Invariants", format);
        var result = Checker.Check(Study.Load(Path.Combine(folder, "study.toml")), CertificateFile.Read(File.ReadAllBytes(Path.Combine(folder, "invariant.bin"))));
        Assert.True(result.Accepted, result.Fault);
    }

    [Fact]
    public void A_newer_format_is_refused_by_name()
    {
        byte[] newer = [.. Bytes];
        newer[8] = 3;
        Assert.Contains("format 3", Assert.Throws<InputException>(() => CertificateFile.Read(newer)).Message);
    }

    [Fact]
    public void Any_changed_or_missing_byte_is_refused()
    {
        for (var k = 0; k < Bytes.Length; k += 3)
        {
            byte[] changed = [.. Bytes];
            changed[k] ^= 0x10;
            Assert.Throws<InputException>(() => CertificateFile.Read(changed));
            Assert.Throws<InputException>(() => CertificateFile.Read(Bytes[..k]));
        }
    }

    [Fact]
    public void Endless_splits_are_refused() => Assert.Throws<InputException>(() => CertificateFile.Read(CertificateFile.Seal(writer => writer.Write(new byte[1 << 20]))));

    [Fact]
    public void A_fuzzed_body_with_a_good_checksum_is_refused_or_still_sound()
    {
        using var unpacked = new MemoryStream();
        new ZLibStream(new MemoryStream(Bytes[12..^32]), CompressionMode.Decompress).CopyTo(unpacked);
        var (random, refused, rejected) = (new SeededRandom(1), 0, 0);
        for (var trial = 0; trial < 600; trial++)
        {
            var body = unpacked.ToArray().ToList();
            var at = random.Next(trial % 3 == 0 ? 600 : body.Count);
            body.RemoveRange(at, random.Next(2));
            body.InsertRange(at, Enumerable.Range(0, trial % 4 == 0 ? random.Next(6) : 1).Select(_ => (byte)random.Next(256)));
            try
            {
                var result = Checker.Check(Study, CertificateFile.Read(CertificateFile.Seal(writer => writer.Write(body.ToArray()))), threads: 1);
                Assert.True(result.Proved is not { } proved || proved.Glucose.Contains(new(78.99, 173.78)));
                rejected += result.Proved is null ? 1 : 0;
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.True(refused > 20 && rejected > 20, $"{refused} refused, {rejected} rejected");
    }
}
