using System.Diagnostics;

namespace Gstc.Evidence.Tests.Report;

/// <summary>Headless Chromium and Poppler's pdftotext. A test that needs one skips if it is not on the PATH.</summary>
internal static class Browser
{
    /// <summary>The page's markup after it has loaded. Its scripts may look into frames from the same folder.</summary>
    public static string Open(string page) => Chromium(page, "--allow-file-access-from-files", "--dump-dom");

    /// <summary>The text of each printed page.</summary>
    public static string[] Print(string page)
    {
        var (reader, pdf) = (Find("pdftotext"), Path.ChangeExtension(page, "pdf"));
        Chromium(page, "--no-pdf-header-footer", "--print-to-pdf=" + pdf);
        return Run(reader, "-layout", pdf, "-").Split('\f')[..^1];
    }

    private static string Chromium(string page, params string[] options) => Run(
        Find("chromium"),
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            $"--user-data-dir={page}.profile",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            .. options,
            new Uri(page).AbsoluteUri,
        ]);

    private static string Find(string program)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
        Skip.If(path is null, $"{program} is not on the PATH.");
        return path;
    }

    private static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            process.Kill(entireProcessTree: true);
        }

        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} failed: {errors.Result}");
        return output.Result;
    }
}
