using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>A cell of a log's row, without quotes or padding.</summary>
internal delegate ReadOnlySpan<char> CellOfEvent(int column);

/// <summary>Parts the rows of a log into sequences. It keeps the events only if they must be sorted.</summary>
internal sealed class EventLog(ReadContext context)
{
    // A forgotten -GroupBy or -OrderBy is looked for in this many events.
    private const int EventsToWatch = 100_000;

    private readonly EventCounts counts = new(context);
    private readonly NameTable groups = new();
    private readonly EventOrder order = new();
    private readonly BlockList<(Moment Moment, int Group, int State)> held = new();
    private readonly NameTable unusedGroups = new();
    private readonly Dictionary<int, (Moment Moment, int Line)> unusedTimes = [];
    private readonly List<((Moment Moment, int Line) Before, Moment After)> watched = [];
    private LogColumns? first;
    private int eventCount;

    public void Add(LogColumns columns, CellOfEvent cellAt, int line)
    {
        first ??= columns;
        int state = counts.StateOf(cellAt(columns.State), line);
        foreach (int column in columns.Groups)
        {
            if (cellAt(column).IsEmpty && state != EventCounts.Gap)
            {
                throw Faulty(
                    $"The event has no {VisibleText.Quote(columns.Header[column])}, so it belongs to no sequence.",
                    line
                );
            }
        }

        int group = groups.NumberOf(Joined(columns.Groups, cellAt, isTime: false));
        if (groups.Count > Limits.Transitions || held.Count >= Limits.Transitions)
        {
            throw context.Locate(
                FormatErrors.InputTooLarge.With(
                    $"A log may have {Limits.Transitions:N0} groups, and as many events if it must be sorted."
                ),
                line
            );
        }

        if (eventCount < EventsToWatch && state != EventCounts.Gap)
        {
            Watch(columns, cellAt, group, line);
        }

        if (columns.Order.Length == 0)
        {
            counts.Add(group, state);
        }
        else if (order.Read(Joined(columns.Order, cellAt, isTime: true)) is { } moment)
        {
            held.Add((moment, group, state));
        }
        else if (state != EventCounts.Gap)
        {
            string cell = Joined(columns.Order, cellAt, isTime: true).ToString();
            throw Faulty(
                $"-OrderBy needs all numbers, all times such as 9:05, or all dates such as 2024-01-31 9:05. {VisibleText.Quote(cell)} does not fit.",
                line
            );
        }
    }

    public ListedProblem Build()
    {
        if (held.Count > 0)
        {
            CountInOrder(context.At(0, null, order.Settle));
        }

        if (Spelling.TwinsAmong(groups.Names.Take(EventsToWatch)) is { } twins)
        {
            context.Warn($"The groups {twins} are spelt nearly alike, and were kept apart.", 0);
        }

        WarnOfUnusedColumns();
        return counts.Build();
    }

    private static ReadOnlySpan<char> Joined(int[] columns, CellOfEvent cellAt, bool isTime)
    {
        if (columns.Length < 2)
        {
            return columns is [int only] ? cellAt(only) : [];
        }

        var text = new StringBuilder().Append(cellAt(columns[0]));
        foreach (int column in columns.AsSpan(1))
        {
            // A date is followed by a time, and a year by a month.
            text.Append(
                    !isTime ? '\0'
                    : cellAt(column).Contains(':') ? ' '
                    : '-'
                )
                .Append(cellAt(column));
        }

        return text.ToString();
    }

    private MarkovPolytopeException Faulty(FormattableString cause, int line) =>
        context.Locate(FormatErrors.InvalidTable.With(cause), line);

    private void Watch(LogColumns columns, CellOfEvent cellAt, int group, int line)
    {
        eventCount++;
        if (columns.UnusedGroup >= 0)
        {
            unusedGroups.NumberOf(cellAt(columns.UnusedGroup));
        }

        if (columns.UnusedTime >= 0 && order.Read(cellAt(columns.UnusedTime)) is { } moment)
        {
            if (unusedTimes.TryGetValue(group, out var before))
            {
                watched.Add((before, moment));
            }

            unusedTimes[group] = (moment, line);
        }
    }

    private void WarnOfUnusedColumns()
    {
        // A column in which no value repeats only numbers the rows.
        if (unusedGroups.Count > 1 && unusedGroups.Count < eventCount && first!.UnusedGroup >= 0)
        {
            context.Warn(
                $"All events were taken as one sequence. If each {VisibleText.Quote(first.Header[first.UnusedGroup])} has its own, give -GroupBy.",
                0
            );
        }

        if (watched.Count > 0 && !order.IsOpen && first!.UnusedTime >= 0)
        {
            Func<Moment, Moment> settled = order.Settle();
            if (
                watched.FindIndex(pair => settled(pair.After).CompareTo(settled(pair.Before.Moment)) < 0)
                is >= 0
                    and int at
            )
            {
                context.Warn(
                    $"The events were taken in the order of their rows, although {VisibleText.Quote(first.Header[first.UnusedTime])} runs backwards after this one. To sort them, give -OrderBy.",
                    watched[at].Before.Line
                );
            }
        }
    }

    /// <summary>Events at the same moment keep the order of their rows.</summary>
    private void CountInOrder(Func<Moment, Moment> settled)
    {
        int[] ends = new int[groups.Count + 1],
            byGroup = new int[held.Count];
        for (int index = 0; index < held.Count; index++)
        {
            ends[held[index].Group + 1]++;
        }

        for (int group = 0; group < groups.Count; group++)
        {
            ends[group + 1] += ends[group];
        }

        for (int index = 0; index < held.Count; index++)
        {
            byGroup[ends[held[index].Group]++] = index;
        }

        SortedEvent[] events = [];
        for (int group = 0, start = 0; group < groups.Count; start = ends[group++])
        {
            context.Report();
            int count = ends[group] - start;
            Buffers.Reserve(ref events, count);
            for (int at = 0; at < count; at++)
            {
                var (moment, _, state) = held[byGroup[start + at]];
                events[at] = new(settled(moment), at, state);
            }

            events.AsSpan(0, count).Sort();
            foreach (SortedEvent next in events.AsSpan(0, count))
            {
                counts.Add(group, next.State);
            }
        }
    }

    private readonly record struct SortedEvent(Moment Moment, int Place, int State) : IComparable<SortedEvent>
    {
        public int CompareTo(SortedEvent other) =>
            Moment.CompareTo(other.Moment) is not 0 and int sign ? sign : Place - other.Place;
    }
}
