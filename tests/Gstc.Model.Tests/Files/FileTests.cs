using System.Text;

namespace Gstc.Model.Tests;

public sealed class FileTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gstc-files-");

    private string Target => Path.Combine(folder.FullName, "file");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(12001, true)]
    [InlineData(1252, false)]
    public void EveryEncodingGivesTheSameText(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var text = Examples.Edited("study", "– 5 € „groß“, «\u00A0été\u00A0», päätös ————");
        File.WriteAllBytes(Target, [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        Assert.Equal(text, Study.Load(Target).Source);
    }

    [Theory]
    [InlineData("504B03041400", "workbook")]
    [InlineData("FFFE610062", "cut short")]
    [InlineData("61620063", "NUL")]
    [InlineData("2320C7E0E4F3", "not wholly in")]
    [InlineData("2320C3A920EB", "not wholly in")]
    [InlineData("", "empty")]
    public void WhatIsNotTextIsNamed(string hex, string cause)
    {
        File.WriteAllBytes(Target, Convert.FromHexString(hex));
        Assert.Contains(cause, Assert.Throws<InputException>(() => Study.Load(Target)).Problem);
    }

    [Fact]
    public void AFileThatCannotBeReadIsNamed()
    {
        Assert.StartsWith($"{Target}: there is no such file", Assert.Throws<InputException>(() => TextFile.Read(Target)).Message);
        Assert.Contains("folder", Assert.Throws<InputException>(() => TextFile.Read(folder.FullName)).Problem);
        File.WriteAllText(Target, "12345");
        Assert.Equal("12345", TextFile.Read(Target, 5));
        Assert.Contains("larger", Assert.Throws<InputException>(() => TextFile.Read(Target, 4)).Problem);
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNothingElse()
    {
        AtomicFile.Write(Target, "old");
        var error = Assert.Throws<InputException>(() => AtomicFile.Write(Target, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("No space left on device");
        }));
        Assert.Contains("No space left", error.Problem);
        Assert.Equal("old", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
    }

    [Fact]
    public void AWriteMakesItsFolderButNeverReplacesOne()
    {
        AtomicFile.Write(Path.Combine(Target, "inner"), "é");
        Assert.Throws<InputException>(() => AtomicFile.Write(Target, "x"));
        Assert.Equal([0xC3, 0xA9], File.ReadAllBytes(Path.Combine(Target, "inner")));
    }

    [SkippableFact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void AWriteKeepsLinksAndPermissions()
    {
        Skip.If(OperatingSystem.IsWindows());
        const UnixFileMode mode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.WriteAllText(Target, "a longer old text");
        File.SetUnixFileMode(Target, mode);
        AtomicFile.Write(File.CreateSymbolicLink(Target + "-link", "file").FullName, "new");
        Assert.Equal(("new", mode), (File.ReadAllText(Target), File.GetUnixFileMode(Target)));
    }

    [Fact]
    public void CsvKeepsTextAsText()
    {
        using var text = new StringWriter();
        new CsvWriter(text).Row("=1+1", " @x", "a,\"b\"\nc", "\u001B", -1.5, -0.0, 3, (double?)null, "plain");
        Assert.Equal("'=1+1,' @x,\"a,\"\"b\"\"\nc\",\uFFFD,-1.5,0,3,,plain\n", text.ToString());
    }
}
