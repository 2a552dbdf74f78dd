using System.Data.Common;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Driver;

/// <summary>What a data source was built with, which only reading values through it can tell.</summary>
/// <param name="HasNodaTime">Without that plug-in the driver refuses Noda Time's values, and so must memory.</param>
internal sealed record TypeMappings(bool HasNodaTime)
{
    /// <exception cref="NotSupportedException">It lacks a mapping that our own queries need.</exception>
    public static async Task<TypeMappings> CheckAsync(DbConnection connection, CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = "select pg_catalog.now(), array['']";
        using DbDataReader row = await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
        await row.ReadAsync(cancellation).ConfigureAwait(false);
        try
        {
            _ = row.GetFieldValue<string[]>(1);
        }
        catch (InvalidCastException error)
        {
            throw new NotSupportedException(
                "The data source reads no arrays. Call EnableArrays() on its NpgsqlSlimDataSourceBuilder.", error);
        }

        return new(row.GetFieldType(0).FullName == NodaTimes.Instant);
    }
}
