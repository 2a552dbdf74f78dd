using System.Data;
using System.Data.Common;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Ado;

/// <summary>Uses a reader as applications do, rightly and wrongly.</summary>
/// <param name="reader">The reader.</param>
/// <param name="trace">Takes what is seen.</param>
/// <param name="behavior">What it was opened with.</param>
/// <param name="mayBeFromMemory">
/// Such a reader forgives going back in a sequential row, and describes its columns after its end. So it is not asked.
/// </param>
internal sealed class Reading(DbDataReader reader, Trace trace, CommandBehavior behavior, bool mayBeFromMemory)
{
    /// <summary>Reads all the results and rows, or only some. The reader is left open.</summary>
    public async Task SomeAsync()
    {
        Seeded random = trace.Random;
        do
        {
            trace.See("HasRows", () => reader.HasRows);
            trace.See("Columns", () => Enumerable.Range(0, reader.FieldCount)
                .Select(i => $"{reader.GetName(i)} {reader.GetDataTypeName(i)} {reader.GetFieldType(i)}").ToArray());
            Misuse();
            for (int left = random.Pick(0, 1, 2, 99, 99); left > 0; left--)
            {
                if (!await trace.CallAsync("Read", reader.Read, reader.ReadAsync))
                {
                    break;
                }

                trace.See("Row", () => Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).ToArray());
                Misuse(isSpent: behavior.HasFlag(CommandBehavior.SequentialAccess));
            }

            Misuse(isSpent: true);
        }
        while (!random.OneIn(4) && await trace.CallAsync("NextResult", reader.NextResult, reader.NextResultAsync));

        Misuse(isSpent: true);
    }

    public async Task EndAsync()
    {
        if (trace.Random.OneIn(2))
        {
            await trace.DoAsync("Close", reader.Close, reader.CloseAsync);
            trace.See("RecordsAffected", () => reader.RecordsAffected);
            Misuse(isSpent: true);
        }

        await trace.DoAsync("Dispose", reader.Dispose, () => reader.DisposeAsync().AsTask());
        trace.See("IsClosed", () => reader.IsClosed);
    }

    /// <summary>Now and then makes a call that may not suit the reader's state or its columns.</summary>
    private void Misuse(bool isSpent = false)
    {
        if (trace.Random.OneIn(4) && !(isSpent && mayBeFromMemory))
        {
            (string what, Func<object?> call) = trace.Random.Pick<(string, Func<object?>)>(
                ("GetValue(0)", () => reader.GetValue(0)),
                ("GetValue(9)", () => reader.GetValue(9)),
                ("GetValues", () => reader.GetValues(new object[2])),
                ("GetInt64(0)", () => reader.GetInt64(0)),
                ("GetString(1)", () => reader.GetString(1)),
                ("IsDBNull(1)", () => reader.IsDBNull(1)),
                ("GetName(9)", () => reader.GetName(9)),
                ("GetOrdinal", () => reader.GetOrdinal("ID")),
                ("FieldCount", () => reader.FieldCount),
                ("HasRows", () => reader.HasRows),
                ("GetSchemaTable", () => reader.GetSchemaTable()?.Rows.Count),
                ("GetColumnSchema", () => reader.GetColumnSchema().Select(column => column.ColumnName).ToArray()));
            trace.See(what, call);
        }
    }
}
