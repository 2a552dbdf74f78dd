using System.Collections;
using System.Data;
using System.Data.Common;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;

namespace TemporalSql.Provider.Execution;

/// <summary>
/// Compares an accelerated answer with the original's rows, column names and types, and returns the original's.
/// </summary>
/// <param name="inner">Gives whole answers, however little of them the application reads.</param>
/// <param name="call">The application's command.</param>
/// <param name="behavior">As the application gave it.</param>
/// <param name="reportDifference">Receives the statement's text and a description.</param>
internal sealed class ShadowExecutor(
    CommandExecutor inner, DriverCall call, CommandBehavior behavior, Action<string, string> reportDifference)
    : ICommandExecutor
{
    public ExecutionTimer? Timer => null;

    public bool IsSequential => behavior.HasFlag(CommandBehavior.SequentialAccess);

    public Action? CopyRowCounts => null;

    public void Cancel() => inner.Cancel();

    public async ValueTask<DbDataReader> ExecuteAsync(bool async, CancellationToken cancellation)
    {
        DbDataReader reader = await inner.ExecuteAsync(async, cancellation).ConfigureAwait(false);
        if (inner.AcceleratedRequest is { } request)
        {
            await CompareAsync(reader, request, async, cancellation).ConfigureAwait(false);
        }
        else if (behavior == CommandBehavior.Default)
        {
            return reader;
        }
        else
        {
            await reader.Disposing(async).DisposeAsync();
        }

        return await call.ExecuteAsync(behavior, async, cancellation).ConfigureAwait(false);
    }

    private async ValueTask CompareAsync(
        DbDataReader answer, PlanRequest request, bool async, CancellationToken cancellation)
    {
        bool dependsOnTies = request.First.TieDependence != TieDependence.None;
        async ValueTask<Digest> ReadAsync(ValueTask<DbDataReader> reader) =>
            await DigestAsync(await reader.ConfigureAwait(false), dependsOnTies, async, cancellation)
                .ConfigureAwait(false);
        ValueTask<Digest> ReadOriginalAsync() => ReadAsync(call.ExecuteAsync(default, async, cancellation));

        Digest actual = await ReadAsync(new(answer)).ConfigureAwait(false);
        Digest expected = await ReadOriginalAsync().ConfigureAwait(false);

        // A write between the two runs also makes them differ. Only a difference between two equal originals counts.
        if (actual != expected
            && (actual = await ReadAsync(inner.ExecuteAsync(async, cancellation)).ConfigureAwait(false)) != expected
            && expected == await ReadOriginalAsync().ConfigureAwait(false))
        {
            reportDifference(
                request.Text,
                actual.Columns != expected.Columns
                    ? $"the columns are ({actual.Columns}) and should be ({expected.Columns})"
                : actual.Rows != expected.Rows ? $"there are {actual.Rows} rows and should be {expected.Rows}"
                : $"the {actual.Rows} rows hold other values");
        }
    }

    private static async ValueTask<Digest> DigestAsync(
        DbDataReader reader, bool dependsOnTies, bool async, CancellationToken cancellation)
    {
        await using (reader.Disposing(async))
        {
            List<string> columns = [];
            long rows = 0, values = 0;
            do
            {
                columns.AddRange(Enumerable.Range(0, reader.FieldCount)
                    .Select(i => $"{reader.GetName(i)} {reader.GetDataTypeName(i)}"));
                for (; await reader.ReadAsync(async, cancellation).ConfigureAwait(false); rows++)
                {
                    HashCode row = default;
                    for (int i = 0; i < reader.FieldCount && !dependsOnTies; i++)
                    {
                        row.Add(GetValueHash(reader, i));
                    }

                    values += row.ToHashCode();
                }
            }
            while (await reader.NextResultAsync(async, cancellation).ConfigureAwait(false));

            return new Digest(string.Join(", ", columns), rows, values);
        }
    }

    private static int GetValueHash(DbDataReader reader, int ordinal)
    {
        try
        {
            object value = reader.GetValue(ordinal);
            return value is Array { Rank: 1 } ? StructuralComparisons.StructuralEqualityComparer.GetHashCode(value)
                : value is ValueType or string ? value.GetHashCode()
                : value.ToString()?.GetHashCode(StringComparison.Ordinal) ?? 0;
        }
        catch (Exception error) when (error is InvalidCastException or OverflowException or ArgumentException)
        {
            // The application may read as another type what the driver cannot read as an object.
            return 0;
        }
    }

    private readonly record struct Digest(string Columns, long Rows, long Values);
}
