using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Gstc.Tests;

/// <summary>A short hash of every bit of some figures, so that runs on other processors are held against the same ones.</summary>
internal static class Fingerprint
{
    public static string Of(IEnumerable<double> figures) => Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes<double>([.. figures])))[..16];
}
