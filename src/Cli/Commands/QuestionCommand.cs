using System.CommandLine;
using TemporalSql.Cli.Input;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

/// <summary>
/// A verb that takes a question about an index as options, and turns it into a call of a generated function.
/// </summary>
internal abstract class QuestionCommand : ToolCommand
{
    private readonly Option<string> _at, _from, _to, _relation, _minValue, _maxValue, _minLength, _maxLength, _type;
    private readonly Option<string[]> _in;
    private readonly Option<int> _top;
    private readonly Option<bool> _overTime, _alive, _busy, _gaps, _count;
    private readonly Option[] _all;

    protected QuestionCommand(string name, string description)
        : base(name, description)
    {
        _at = Option<string>("--at", "Rows that hold at an instant.", "time");
        _from = Option<string>("--from", "Rows that overlap a window from here. Left out, that bound is open.", "time");
        _to = Option<string>("--to", "The window's end.", "time");
        _in = Option<string[]>("--in", "One partition: a value for each partition column, in order.", "value");
        _count = Option<bool>("--count", "Only count the rows.");
        _relation = Option<string>(
            "--relation", "Rows in one of Allen's relations to the window, such as during or met_by.", "name");
        _minValue = Option<string>("--min-value", "Rows whose value column is at least this.", "number");
        _maxValue = Option<string>("--max-value", "Rows whose value column is at most this.", "number");
        _minLength = Option<string>("--min-length", "Rows that last at least this, such as \"2 hours\".", "length");
        _maxLength = Option<string>("--max-length", "Rows that last at most this.", "length");
        _top = Number("--top", "The heaviest rows, in rank order.", 1);
        _type = Option<string>("--type", "With --top: rows of this type.", "value");
        _overTime = Option<bool>("--over-time", "With --top: the ranking at every instant, as periods.");
        _alive = Option<bool>("--alive", "How many rows hold, over time.");
        _busy = Option<bool>("--busy", "The periods in which some row holds.");
        _gaps = Option<bool>("--gaps", "The periods in which no row holds.");
        _all = [.. Options];
    }

    protected Option? FirstGiven(Invocation run) => Array.Find(_all, run.Has);

    protected async Task<Question> AskAsync(Invocation run, Database database, BuiltIndex index)
    {
        RequireOneQuestion(run, index);
        async Task<string?> MomentAsync(string? text) =>
            text is null ? null : await Moments.ReadAsync(database, text, index.Type);

        string?[] typed =
            Months.SpellOut(run.Has(_at) ? [run.Get(_at)] : [run.Get(_from), run.Get(_to)], index, run.Output.Note);
        string?[] when = typed is [var instant]
            ? [await MomentAsync(instant)]
            : [await MomentAsync(typed[0]), await MomentAsync(typed[1])];
        string argument = index.Type.Argument;
        if (when is [string from, string to]
            && await database.OneAsync<bool>($"select $1::{argument} > $2::{argument}", from, to))
        {
            throw new ToolException($"The window runs backwards: --from {from} is after --to {to}.", "Swap them.");
        }

        string[] partition = run.Get(_in) ?? [];
        Option<bool>? coverage = new[] { _alive, _busy, _gaps }.FirstOrDefault(run.Has);
        (string suffix, object?[] values) =
            coverage is null ? FunctionFor(run, when) : ("_" + coverage.Name[2..], when);
        bool takesPartition = coverage is not null || index.End is null;
        values = takesPartition ? [.. values, .. partition] : values;

        if (run.Has(_count) && suffix == "_overlapping" && partition.Length == 0)
        {
            return new Question($"select {index.Known.Function("_count")}($1, $2) as count", values, IsCount: true);
        }

        string arguments = string.Join(", ", values.Select((_, i) => $"${i + 1}"));
        string sql = $"select {(run.Has(_count) ? "count(*)" : "*")} from {index.Known.Function(suffix)}({arguments})";
        if (partition.Length == 0 || takesPartition)
        {
            return new Question(sql, values, run.Has(_count));
        }

        IEnumerable<string> tests =
            index.Partition.Select((column, i) => $"{column.Spelling} = ${values.Length + i + 1}");
        return new Question($"{sql} where {string.Join(" and ", tests)}", [.. values, .. partition], run.Has(_count));
    }

    /// <summary>The generated function that answers a question about rows, and its arguments.</summary>
    private (string Suffix, object?[] Values) FunctionFor(Invocation run, string?[] when)
    {
        if (run.Has(_top))
        {
            string suffix = run.Has(_overTime) ? "_top_periods" : when is [_] ? "_top_at" : "_top";
            return (suffix, [.. when, run.Get(_type), run.Get(_top)]);
        }

        if (run.Get(_relation) is { } relation)
        {
            return ("_related", [relation.ToLowerInvariant().Replace('-', '_').Replace(' ', '_'), .. when]);
        }

        if (run.Has(_minValue) || run.Has(_maxValue))
        {
            return ("_valued", [.. when, run.Get(_minValue), run.Get(_maxValue)]);
        }

        return run.Has(_minLength) || run.Has(_maxLength)
            ? ("_lasting", [.. when, run.Get(_minLength), run.Get(_maxLength)])
            : (when is [_] ? "_at" : "_overlapping", [.. when]);
    }

    private void RequireOneQuestion(Invocation run, BuiltIndex index)
    {
        void Apart(params Option[][] groups)
        {
            Option[] given = [.. groups.Select(group => Array.Find(group, run.Has)).OfType<Option>()];
            if (given is [Option one, Option other, ..])
            {
                throw new ToolException($"{one.Name} does not go with {other.Name}.", "Give one of them.");
            }
        }

        void Needs(Option[] options, bool met, string what, string remedy)
        {
            if (!met && Array.Find(options, run.Has) is { } given)
            {
                throw new ToolException($"{given.Name} needs {what}.", remedy);
            }
        }

        void NeedsColumn(Option[] options, bool met, string column, string option) =>
            Needs(options, met, $"{column}, and {index.Known.Spelling} has none", $"Build an index with {option}.");

        if (!run.Has(_at) && !run.Has(_from) && !run.Has(_to))
        {
            throw new ToolException("No time was given.", "Give --at, or --from and --to.");
        }

        Apart(
            [_at],
            [_from, _to, _relation, _minValue, _maxValue, _minLength, _maxLength, _overTime, _alive, _busy, _gaps]);
        Apart([_relation], [_minValue, _maxValue], [_minLength, _maxLength], [_top], [_alive], [_busy], [_gaps]);
        Apart([_top], [_in]);
        Needs([_type, _overTime], run.Has(_top), "--top", "Add it, as in --top 10.");
        NeedsColumn(
            [_relation, _minValue, _maxValue, _minLength, _maxLength, _top, _alive, _busy, _gaps],
            index.End is not null,
            "an end column",
            "a start and an end");
        NeedsColumn([_top], index.HasWeight, "a weight column", "--weight-column");
        NeedsColumn([_minValue, _maxValue], index.HasValue, "a value column", "--value-column");
        NeedsColumn([_in], index.Partition.Length > 0, "partition columns", "--partition-by");

        string columns = string.Join(", ", index.Partition.Select(column => column.Spelling));
        bool oneEach = run.Get(_in)?.Length == index.Partition.Length;
        Needs([_in], oneEach, $"one value for each of {columns}", "Give --in once for each, in that order.");
    }

    protected sealed record Question(string Sql, object?[] Values, bool IsCount);
}
