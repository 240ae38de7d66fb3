using System.Buffers.Binary;
using System.IO.Compression;
using System.Security.Cryptography;
using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>A certificate as bytes; docs/maintainers/certificate.md gives the layout. A misreading here can only make a check fail or prove another table.</summary>
internal static class CertificateFile
{
    /// <summary>At 40 bytes each, 640 MB: the most that a file can ask for, however well it compresses.</summary>
    public const int MaxCells = 16_000_000;
    public const int MaxSlabs = 1024;
    public const int MaxSubsteps = 256;
    public const int MaxCuts = 1 << 17;
    public const int MaxPhases = 512;
    public const int MaxDepth = 64;

    private const int Format = 1;
    private const int HeaderLength = 12;
    private const int InvariantTag = -1;

    private static ReadOnlySpan<byte> Magic => "GSTC-INV"u8;

    public static byte[] Write(Certificate certificate) => Seal(writer => Write(writer, certificate));

    /// <exception cref="InputException">The bytes are no certificate of a known format.</exception>
    public static Certificate Read(byte[] bytes, string? file = null)
    {
        try
        {
            if (bytes.Length < HeaderLength + SHA256.HashSizeInBytes || !bytes.AsSpan().StartsWith(Magic))
            {
                throw new InvalidDataException("it does not begin as one");
            }

            if (BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(Magic.Length)) is var format and not Format)
            {
                throw new InputException("format", $"this certificate has format {format}, and this release reads {Format}", "Use a newer gstc.", file);
            }

            var length = bytes.Length - SHA256.HashSizeInBytes;
            if (!SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
            {
                throw new InvalidDataException("its checksum is wrong");
            }

            using var reader = new BinaryReader(new BufferedStream(new ZLibStream(new MemoryStream(bytes, HeaderLength, length - HeaderLength), CompressionMode.Decompress)));
            var certificate = new Reader(reader).Certificate(0);
            return reader.BaseStream.ReadByte() < 0 ? certificate : throw new InvalidDataException("it goes on past its end");
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or FormatException)
        {
            throw new InputException(null, $"this is not a whole certificate: {fault.Message.TrimEnd('.')}", "Run gstc certify again.", file);
        }
    }

    /// <summary>Wraps a body in the header, compression and checksum.</summary>
    public static byte[] Seal(Action<BinaryWriter> body)
    {
        using var bytes = new MemoryStream();
        bytes.Write([.. Magic, Format, 0, 0, 0]);
        using (var writer = new BinaryWriter(new BufferedStream(new ZLibStream(bytes, new ZLibCompressionOptions { CompressionLevel = 4 }, leaveOpen: true))))
        {
            body(writer);
        }

        bytes.Write(SHA256.HashData(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return bytes.ToArray();
    }

    private static void Write(BinaryWriter writer, Certificate certificate)
    {
        if (certificate is Split split)
        {
            Write(writer, (int)split.Parameter);
            Write(writer, split.Lower);
            Write(writer, split.Upper);
            return;
        }

        var (slabs, substeps, phases) = (Invariant)certificate;
        Write(writer, InvariantTag, slabs, substeps, phases.Count);
        foreach (var (firstSample, table) in phases)
        {
            var (grid, e) = (table.Grid, table.Grid.Exponents);
            Write(writer, firstSample, e.Drift, e.Insulin, e.ActionError, e.InsulinError, e.Glucose);
            foreach (var cuts in new[] { grid.Columns, grid.Rows, grid.Bands })
            {
                Write(writer, [cuts.Length, cuts[0], .. cuts.Skip(1).Zip(cuts, (cut, before) => cut - before)]);
            }

            Write(writer, table.Runs.Count);
            foreach (var run in table.Runs)
            {
                Write(writer, run.Column, run.Band, run.FirstRow, run.Boxes.Length);
                for (var k = 0; k < run.Boxes.Length; k++)
                {
                    var (box, guess) = (run.Boxes[k], Guess(grid, run, k));
                    Write(writer, box.Drift, guess.Drift);
                    Write(writer, box.Insulin, guess.Insulin);
                    Write(writer, box.ActionError, guess.ActionError);
                    Write(writer, box.InsulinError, guess.InsulinError);
                    Write(writer, box.Glucose, guess.Glucose);
                }
            }
        }
    }

    private static void Write(BinaryWriter writer, Quanta range, Quanta guess) => Write(writer, range.Lo - guess.Lo, range.Hi - guess.Hi);

    private static void Write(BinaryWriter writer, params ReadOnlySpan<int> numbers)
    {
        foreach (var number in numbers)
        {
            writer.Write7BitEncodedInt((number << 1) ^ (number >> 31));
        }
    }

    /// <summary>A box is stored as its difference from this: the box before it, with the whole of its own row.</summary>
    private static Box<Quanta> Guess(Grid grid, Run run, int k) =>
        (k == 0 ? default : run.Boxes[k - 1]) with { Insulin = new(grid.Rows[run.FirstRow + k], grid.Rows[run.FirstRow + k + 1]) };

    private sealed class Reader(BinaryReader reader)
    {
        /// <summary>Cuts, runs and tables count towards <see cref="MaxCells"/> too, by the memory that they take.</summary>
        private long size;

        public Certificate Certificate(int depth)
        {
            var tag = Number(InvariantTag, depth < MaxDepth ? (int)SplitParameter.IB : InvariantTag);
            if (tag != InvariantTag)
            {
                return new Split((SplitParameter)tag, Certificate(depth + 1), Certificate(depth + 1));
            }

            return new Invariant(Number(1, MaxSlabs), Number(1, MaxSubsteps), Many(MaxPhases, 1000, () => new Phase(Number(0, 1 << 30), Table())));
        }

        private Table Table()
        {
            var grid = new Grid(new(Number(), Number(), Number(), Number(), Number()), Cuts(), Cuts(), Cuts());
            return new(grid, Many(MaxCells, 6, () => Run(grid)));
        }

        private int[] Cuts()
        {
            var cut = 0;
            return [.. Many(MaxCuts, 0.25, () => cut += Number())];
        }

        private Run Run(Grid grid)
        {
            var (column, band, firstRow) = (Number(0, grid.Columns.Length - 2), Number(0, grid.Bands.Length - 2), Number(0, grid.Rows.Length - 2));
            var run = new Run(column, band, firstRow, new Box<Quanta>[Count(grid.Rows.Length - 1 - firstRow, 1)]);
            for (var k = 0; k < run.Boxes.Length; k++)
            {
                var guess = Guess(grid, run, k);
                run.Boxes[k] = new(Range(guess.Drift), Range(guess.Insulin), Range(guess.ActionError), Range(guess.InsulinError), Range(guess.Glucose));
            }

            return run;
        }

        private Quanta Range(Quanta guess) => new Quanta(guess.Lo + Number(), guess.Hi + Number()) is var range
            && range.Lo >= -Grid.Reach && range.Lo <= range.Hi && range.Hi <= Grid.Reach
            ? range
            : throw new InvalidDataException("a box is reversed or out of range");

        private List<T> Many<T>(int most, double weight, Func<T> read)
        {
            var items = new List<T>();
            for (var count = Count(most, weight); count > 0; count--)
            {
                items.Add(read());
            }

            return items;
        }

        private int Count(int most, double weight)
        {
            var count = Number(1, most);
            return (size += (long)(count * weight)) <= MaxCells ? count : throw new InvalidDataException("it is larger than any that gstc writes");
        }

        private int Number(int least = int.MinValue, int most = int.MaxValue)
        {
            var coded = reader.Read7BitEncodedInt();
            var number = (coded >>> 1) ^ -(coded & 1);
            return number >= least && number <= most ? number : throw new InvalidDataException("a count or an index is out of range");
        }
    }
}
