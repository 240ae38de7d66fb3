namespace Gstc.Model;

/// <summary>A value that changes at given times in ms, and is <paramref name="none"/> before the first.</summary>
internal sealed class Steps<T>(T none)
{
    private readonly List<long> times = [];
    private readonly List<T> values = [];

    public IReadOnlyList<long> Times => times;

    public T this[long time] => IndexAt(time) is >= 0 and var index ? values[index] : none;

    /// <summary>
    /// Lays spans, in order of their starts, over each other. Each ends those of its own rank or above, and only hides
    /// those below, as a temporary rate ends the last one and hides the schedule.
    /// </summary>
    public static Steps<T> Layered(IEnumerable<(long Start, long End, int Rank, T Value)> spans, T none)
    {
        var steps = new Steps<T>(none);
        var open = new Stack<(long End, int Rank, T Value)>();
        foreach (var (start, end, rank, value) in spans)
        {
            CloseUntil(start);
            while (open.TryPeek(out var top) && top.Rank >= rank)
            {
                open.Pop();
            }

            open.Push((end, rank, value));
            steps.Set(start, value);
        }

        CloseUntil(long.MaxValue - 1);
        return steps;

        void CloseUntil(long time)
        {
            while (open.TryPeek(out var top) && top.End <= time)
            {
                while (open.TryPeek(out var below) && below.End <= top.End)
                {
                    open.Pop();
                }

                steps.Set(top.End, open.Count > 0 ? open.Peek().Value : none);
            }
        }
    }

    /// <summary>The first change after a time.</summary>
    public long After(long time) => IndexAt(time) + 1 is var next && next < times.Count ? times[next] : long.MaxValue;

    /// <summary>No <paramref name="time"/> may come before the last.</summary>
    public void Set(long time, T value)
    {
        if (times.Count > 0 && times[^1] == time)
        {
            times.RemoveAt(times.Count - 1);
            values.RemoveAt(values.Count - 1);
        }

        if (!EqualityComparer<T>.Default.Equals(value, values.Count > 0 ? values[^1] : none))
        {
            times.Add(time);
            values.Add(value);
        }
    }

    private int IndexAt(long time) => times.BinarySearch(time) is var index && index >= 0 ? index : ~index - 1;
}
