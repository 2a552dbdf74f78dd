namespace TemporalSql.Soak;

/// <summary>A row. Its kind is the number of the one writer that changes it.</summary>
public sealed record Booking(long Id, long? Start, long? End, int Kind, int? Weight)
{
    public bool Overlaps(long from, long to) => (Start is null || Start < to) && (End is null || End > from);
}

/// <summary>One row's part in a statement. An insert has nothing before, and a delete nothing after.</summary>
public sealed record Change(int Slot, Booking? Before, Booking? After);

/// <summary>
/// A statement whose changes are all of one sort. One that is undone runs in a savepoint that is rolled back.
/// </summary>
public sealed record Write(Change[] Changes, bool InSavepoint, bool Undone);

/// <summary>One that lingers stays open a moment after its writes, so that later ones commit first.</summary>
public sealed record Transaction(Write[] Writes, bool Commits, bool Lingers)
{
    public IEnumerable<Change> Kept =>
        Writes.Where(write => Commits && !write.Undone).SelectMany(write => write.Changes);
}

/// <summary>
/// One writer's transactions and its rows after each. They follow from the seed alone, so any process that
/// knows how many the writer has committed knows what the table holds. The number of rows stays level.
/// </summary>
public sealed class History
{
    public const int Span = 1_000_000;

    private readonly Random _random;
    private readonly Booking?[] _slots;

    // The slots' bounds once more, so that a scan need not visit the rows. An empty slot overlaps nothing.
    private readonly (long Start, long End)[] _bounds;
    private readonly int _writer;
    private long _ids;

    public History(Workload workload, int writer)
    {
        (_random, _writer) = (new Random(workload.Seed * Workload.Writers + writer), writer);
        (_slots, _bounds) = (new Booking?[workload.Slots], new (long, long)[workload.Slots]);
        for (int slot = 0; slot < _slots.Length; slot++)
        {
            Set(slot, _random.Next(4) > 0 ? Draw(NewId()) : null);
        }
    }

    /// <summary>Transactions so far, committed or not.</summary>
    public long Step { get; private set; }

    public long Statements { get; private set; }

    /// <summary>The last change that was committed.</summary>
    public Change? Latest { get; private set; }

    public IEnumerable<Booking> Rows => _slots.OfType<Booking>();

    public List<Booking> Overlapping(long from, long to)
    {
        List<Booking> rows = [];
        for (int slot = 0; slot < _bounds.Length; slot++)
        {
            if (_bounds[slot].Start < to & _bounds[slot].End > from)
            {
                rows.Add(_slots[slot]!);
            }
        }

        return rows;
    }

    public History AdvanceTo(long step)
    {
        while (Step < step)
        {
            Next();
        }

        return this;
    }

    public Transaction Next()
    {
        Write[] writes = [.. Enumerable.Range(0, _random.Next(1, 5)).Select(_ => NextWrite())];
        Transaction transaction = new(writes, Commits: _random.Next(20) > 0, Lingers: _random.Next(100) == 0);
        Undo(writes.Where(write => !transaction.Commits && !write.Undone).SelectMany(write => write.Changes));
        (Step, Statements, Latest) = (Step + 1, Statements + writes.Length, transaction.Kept.LastOrDefault() ?? Latest);
        return transaction;
    }

    private Write NextWrite()
    {
        int first = _random.Next(_slots.Length);
        int reach = Math.Min(_random.Next(200) == 0 ? 100 : _random.Next(1, 3), _slots.Length - first);
        bool inserts = _slots[first] is null;
        bool deletes = !inserts && _random.Next(3) == 0;

        // One update in ten also changes the key.
        Booking? After(int slot) =>
            deletes ? null : Draw(inserts || _random.Next(10) == 0 ? NewId() : _slots[slot]!.Id);

        Change[] changes = [.. Enumerable.Range(first, reach)
            .Where(slot => _slots[slot] is null == inserts)
            .Select(slot => new Change(slot, _slots[slot], After(slot)))];
        int savepoint = _random.Next(20);
        Write write = new(changes, InSavepoint: savepoint < 2, Undone: savepoint == 0);
        Array.ForEach(write.Undone ? [] : changes, change => Set(change.Slot, change.After));
        return write;
    }

    private void Undo(IEnumerable<Change> changes)
    {
        foreach (Change change in changes.Reverse())
        {
            Set(change.Slot, change.Before);
        }
    }

    private void Set(int slot, Booking? row)
    {
        _slots[slot] = row;
        _bounds[slot] = row is null
            ? (long.MaxValue, long.MinValue)
            : (row.Start ?? long.MinValue, row.End ?? long.MaxValue);
    }

    private long NewId() => ++_ids * Workload.Writers + _writer;

    /// <summary>Mostly short; now and then open, empty, reversed or without a weight.</summary>
    private Booking Draw(long id)
    {
        long start = _random.Next(Span);
        int shape = _random.Next(200);
        long? end = shape switch
        {
            0 => null,
            1 => start,
            2 => start - _random.Next(100),
            _ => start + 1 + _random.Next(1 << _random.Next(14)),
        };
        return new Booking(
            id, shape == 3 ? null : start, end, _writer, _random.Next(50) == 0 ? null : _random.Next(1000));
    }
}
