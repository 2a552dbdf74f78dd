using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Advice;

/// <summary>What the rows must show before two columns are believed to be a period.</summary>
internal enum Proof
{
    /// <summary>The user named them.</summary>
    Named,

    /// <summary>Their names say so, which is enough unless the rows speak against it.</summary>
    None,

    /// <summary>Nearly every row starts before it ends.</summary>
    Order,

    /// <summary>Besides, each row follows on from another.</summary>
    Succession,
}

/// <summary>Two columns, or one range column twice, that may hold a period; and SQL about them.</summary>
internal sealed record PeriodColumns(UserColumn Start, UserColumn End, Proof Needs = Proof.None)
{
    /// <summary>The date that two times of day belong to.</summary>
    public UserColumn? Day { get; private init; }

    /// <summary>Set if the table has no end yet. The end's spelling is then the expression that gives it.</summary>
    public StartAndLength? Length { get; init; }

    public BoundType Type => Start.Bound!;

    public bool IsRange => Start == End;

    public string[] Names => IsRange ? [Start.Name] : [Start.Name, (Length?.Column ?? End).Name];

    public string StartSql => IsRange ? $"lower({Start.Spelling})" : Start.Spelling;

    public string EndSql => IsRange ? $"upper({End.Spelling})" : End.Spelling;

    public string HasNoEnd => IsRange ? $"upper_inf({End.Spelling})" : $"{End.Spelling} is null";

    public string HasAnEnd => IsRange ? $"not upper_inf({End.Spelling})" : $"{End.Spelling} is not null";

    /// <summary>Whether bounds go in whole steps, so that a last one can be named.</summary>
    public bool IsDiscrete => Type.IsWhole || Type.IsAddress || Type == BoundType.Date;

    public PeriodColumns Swapped() => this with { Start = End, End = Start };

    public PeriodColumns OnItsDay(IEnumerable<UserColumn> columns) => Type != BoundType.TimeOfDay ? this : this with
    {
        Day = columns
            .Where(column => column.Type == BoundType.Date.Name && !new ColumnName(column.Name).IsBookkeeping)
            .OrderBy(column => column.MayBeNull)
            .ThenByDescending(column => new ColumnName(column.Name).Topic is [] or ["day"])
            .FirstOrDefault(),
    };

    /// <summary>True of a bound that is not NULL and does not stand for "always" or "never".</summary>
    public string IsFinite(string bound) => $"({Type.IsClosedSql(bound, bound)})";

    /// <summary>True if the distance from one bound to another can be taken, in either direction.</summary>
    public string AreFinite(string from, string to) =>
        $"({Type.IsClosedSql(from, to)} and {Type.IsClosedSql(to, from)})";
}
