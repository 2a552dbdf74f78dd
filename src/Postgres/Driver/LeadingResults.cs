using System.Data.Common;
using TemporalSql.Relational;

namespace TemporalSql.Postgres.Driver;

/// <summary>The results of our own statements at the head of a batch, which whoever reads it must not see.</summary>
internal sealed class LeadingResults(int count)
{
    /// <summary>Whether the server is known to have got past them.</summary>
    public bool ArePassed { get; private set; } = count == 0;

    /// <summary>Returns the reader at the first result after them, or else closes it.</summary>
    public async ValueTask<DbDataReader> SkipAsync(DbDataReader reader, bool async, CancellationToken cancellation)
    {
        try
        {
            // Ours fail before their first row or not at all. None is read: under SingleRow, reading past a row makes
            // the driver skip every later result.
            for (int result = 1; result <= count; result++)
            {
                ArePassed = result == count;
                await reader.NextResultAsync(async, cancellation).ConfigureAwait(false);
            }

            return reader;
        }
        catch
        {
            await reader.Disposing(async).DisposeAsync();
            throw;
        }
    }
}
