using System.Runtime.InteropServices;
using System.Text;

namespace Gstc.Evidence;

/// <summary>Exchanges two directories in one step, which .NET has no call for.</summary>
internal static class DirectorySwap
{
    private const int CurrentDirectory = -100;

    /// <summary>RENAME_EXCHANGE on Linux and RENAME_SWAP on macOS.</summary>
    private const uint Exchange = 2;

    /// <summary>False, with nothing changed, where the system or the file system cannot.</summary>
    public static bool Try(string first, string second)
    {
        var (from, to) = (Encoding.UTF8.GetBytes(first + '\0'), Encoding.UTF8.GetBytes(second + '\0'));
        try
        {
            return OperatingSystem.IsLinux() ? RenameOnLinux(CurrentDirectory, from, CurrentDirectory, to, Exchange) == 0
                : OperatingSystem.IsMacOS() && RenameOnMac(from, to, Exchange) == 0;
        }
        catch (Exception error) when (error is EntryPointNotFoundException or DllNotFoundException)
        {
            return false;
        }
    }

    [DllImport("libc", EntryPoint = "renameat2")]
    private static extern int RenameOnLinux(int fromDirectory, byte[] from, int toDirectory, byte[] to, uint flags);

    [DllImport("libc", EntryPoint = "renamex_np")]
    private static extern int RenameOnMac(byte[] from, byte[] to, uint flags);
}
