using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Gstc.Verify;

/// <summary>What came of loading one native library.</summary>
/// <param name="Handle">The library, or 0 if it cannot be used.</param>
/// <param name="Found">Whether there is such a file.</param>
/// <param name="Reason">Why it cannot be used, in the words of the system's loader where that refused it.</param>
internal sealed record LoadAttempt(nint Handle, bool Found, string? Reason)
{
    /// <summary>Loads <paramref name="library"/>, a path or a name for the system to search for, if it has all <paramref name="functions"/>.</summary>
    public static LoadAttempt Of(string library, IEnumerable<string> functions)
    {
        var isFile = Path.IsPathRooted(library) && File.Exists(library);
        if (isFile && IsCutShort(library))
        {
            return new(0, true, "the file is cut short");
        }

        nint handle;
        try
        {
            handle = NativeLibrary.Load(library);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            return Refused(library, isFile, LoadersWords(error.Message));
        }

        if (functions.FirstOrDefault(function => !NativeLibrary.TryGetExport(handle, function, out _)) is { } missing)
        {
            NativeLibrary.Free(handle);
            return new(0, true, $"it lacks the function {missing}");
        }

        return new(handle, true, null);
    }

    private static LoadAttempt Refused(string library, bool isFile, string reason)
    {
        // The wordings of glibc and of musl. Other systems do not tell a missing library from one that lacks a dependency.
        var isCalledMissing = reason.Contains($"{library}: cannot open shared object file: No such file", StringComparison.Ordinal)
            || reason.Contains($"{library}: No such file", StringComparison.Ordinal);
        if (!isFile)
        {
            return new(0, OperatingSystem.IsLinux() && !isCalledMissing && !Path.IsPathRooted(library), reason);
        }

        var hint = isCalledMissing ? "; the loader says so of a library for another processor, and of a broken link"
            : OperatingSystem.IsWindows() ? "; it must be built for this processor, and needs the Microsoft Visual C++ Redistributable"
            : "";
        return new(0, true, reason + hint);
    }

    /// <summary>The loader's message, on one line and without the advice on debugging that .NET puts before it.</summary>
    private static string LoadersWords(string message)
    {
        const string EndOfAdvice = "environment variable:";
        var advice = message.IndexOf(EndOfAdvice, StringComparison.Ordinal);
        var words = advice < 0 ? message : message[(advice + EndOfAdvice.Length)..];
        return words.Trim().ReplaceLineEndings(" ");
    }

    /// <summary>Whether a 64-bit ELF file ends before its table of sections. Linux would map it all the same, and kill the process on reading it.</summary>
    private static bool IsCutShort(string path)
    {
        const int SectionTableField = 0x28;
        Span<byte> header = stackalloc byte[SectionTableField + sizeof(long)];
        try
        {
            using var file = File.OpenRead(path);
            file.ReadExactly(header);
            var isLittleEndianElf64 = header.StartsWith("\u007fELF\u0002\u0001"u8);
            return isLittleEndianElf64 && BinaryPrimitives.ReadInt64LittleEndian(header[SectionTableField..]) > file.Length;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The loader says what is wrong with a file that cannot be read this far.
            return false;
        }
    }
}
