using System.Security.Cryptography;
using System.Text;

namespace Gstc.Model;

/// <summary>Hashes as <c>sha256sum</c> prints them.</summary>
internal static class Sha256
{
    public static string Of(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(Stream stream) => Convert.ToHexStringLower(SHA256.HashData(stream));

    /// <summary>That of the text in UTF-8.</summary>
    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));
}
