using System.Collections.Concurrent;
using FsCheck;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>A test's generated cases, in blocks that can be made on any thread and forgotten once they have run.</summary>
internal sealed class CaseStream
{
    /// <summary>Blocks decide which cases a seed gives, so their size must not follow the processor.</summary>
    public const int SmallBlock = 8;

    private readonly TestOptions options;
    private readonly Gen<Case> generator;
    private readonly int blockSize;

    public CaseStream(ClosedLoop loop, TestOptions options)
    {
        (this.options, Clock) = (options, Generators.ClockOf(loop, options.Duration));
        (Count, generator) = (options.CasesFor(loop, Clock.Duration), Generators.Cases(loop, Clock));

        // A block is the unit of sharing and of memory, so slow or long cases come in small ones.
        var isSlow = loop.Assumptions.IsIdeal || loop.Controller is not null || !loop.Study.IsBergmanLaw;
        blockSize = isSlow || Clock.Ticks * Clock.SamplesPerTick > 3000 ? SmallBlock : 8 * SmallBlock;
    }

    public Timetable Clock { get; }

    public long Count { get; }

    public long Blocks => (Count + blockSize - 1) / blockSize;

    public Case[] Block(long number) => Generators.Sample(generator, options.Seed, number, (int)Math.Min(blockSize, Count - (number * blockSize)));

    /// <summary>Gives each block and a reusable tool to <paramref name="run"/>, and its results to <paramref name="merge"/> in the blocks' order.</summary>
    public void Run<TTool, TResult>(Workers workers, Func<TTool> newTool, Func<TTool, Case[], TResult> run, Action<TResult> merge)
    {
        const int Wave = 128;
        var tools = new ConcurrentStack<TTool>();
        for (var first = 0L; first < Blocks; first += Wave)
        {
            var results = workers.Map([.. Enumerable.Range(0, (int)Math.Min(Wave, Blocks - first))], offset =>
            {
                var tool = tools.TryPop(out var idle) ? idle : newTool();
                var result = run(tool, Block(first + offset));
                tools.Push(tool);
                return result;
            });
            Array.ForEach(results, merge);
            options.Progress?.Report(Math.Min(1, (double)(first + Wave) / Blocks));
        }
    }
}
