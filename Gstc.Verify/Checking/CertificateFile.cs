using System.Buffers.Binary;
using System.IO.Compression;
using System.Security.Cryptography;
using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>A certificate as bytes; docs/maintainers/certificate.md gives the layout. A misreading here can only make a check fail or prove another table.</summary>
internal static class CertificateFile
{
    /// <summary>At 4 bytes each, 640 MB: the most that a file can ask for, however well it compresses.</summary>
    public const int MaxBounds = 160_000_000;
    public const int MaxSlabs = 1024;
    public const int MaxSubsteps = 256;
    public const int MaxEdges = 1 << 17;
    public const int MaxTables = 2048;
    public const int MaxDepth = 64;
    public const int InvariantTag = -1;

    private const int Format = 2;
    private const int HeaderLength = 12;

    private static ReadOnlySpan<byte> Magic => "GSTC-INV"u8;

    public static byte[] Write(Certificate certificate) => Seal(writer => new CertificateWriter(writer).Write(certificate));

    /// <exception cref="InputException">The bytes are no certificate of a known format.</exception>
    public static Certificate Read(byte[] bytes, string? file = null)
    {
        try
        {
            Rejection.Unless(bytes.Length >= HeaderLength + SHA256.HashSizeInBytes && bytes.AsSpan().StartsWith(Magic), "it does not begin as one");
            var format = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(Magic.Length));
            if (format is < 1 or > Format)
            {
                throw new InputException("format", $"this certificate has format {format}, and this release reads 1 to {Format}", "Use a newer gstc.", file);
            }

            var length = bytes.Length - SHA256.HashSizeInBytes;
            Rejection.Unless(SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)), "its checksum is wrong");
            var body = new ZLibStream(new MemoryStream(bytes, HeaderLength, length - HeaderLength), CompressionMode.Decompress);
            using var reader = new BinaryReader(new BufferedStream(body));
            var certificate = new CertificateReader(reader, format).Certificate(0);
            Rejection.Unless(reader.BaseStream.ReadByte() < 0, "it goes on past its end");
            return certificate;
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or FormatException)
        {
            throw new InputException(null, $"this is not a whole certificate: {fault.Message.TrimEnd('.')}", "Run gstc certify again.", file);
        }
    }

    /// <summary>Wraps a body in the header, compression and checksum.</summary>
    public static byte[] Seal(Action<BinaryWriter> body, byte format = Format)
    {
        using var bytes = new MemoryStream();
        bytes.Write([.. Magic, format, 0, 0, 0]);
        using (var writer = new BinaryWriter(new BufferedStream(new ZLibStream(bytes, new ZLibCompressionOptions { CompressionLevel = 4 }, leaveOpen: true))))
        {
            body(writer);
        }

        bytes.Write(SHA256.HashData(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return bytes.ToArray();
    }

    /// <summary>A bound is stored as its difference from this: that of the box before it in the run, or for Î the edge of its own row.</summary>
    public static int Guess(Grid grid, Run run, int box, int bound) => bound switch
    {
        BoxShape.Insulin => grid.Rows.Quanta[run.FirstRow + box],
        BoxShape.Insulin + 1 => -grid.Rows.Quanta[run.FirstRow + box + 1],
        _ => box == 0 ? 0 : run.Bounds[((box - 1) * grid.Shape.Size) + bound],
    };
}
