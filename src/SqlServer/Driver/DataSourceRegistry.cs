using System.Collections.Concurrent;
using Microsoft.Data.SqlClient;
using SourceKey = (string ConnectionString, TemporalSql.SqlServer.Driver.ConnectionIdentity Identity);

namespace TemporalSql.SqlServer.Driver;

/// <summary>
/// One data source for each connection string and identity, for code that creates its own connections. A source clones
/// a template connection, because an opened connection hides its password and a token is not in the string.
/// </summary>
internal static class DataSourceRegistry
{
    private static readonly ConcurrentDictionary<SourceKey, Entry> ByExactString = new();
    private static readonly ConcurrentDictionary<SourceKey, Entry> ByStringWithoutPassword = new();

    /// <summary>Returns null if <paramref name="connection"/> has no connection string.</summary>
    public static SqlServerDataSource? GetOrCreate(SqlConnection connection)
    {
        SourceKey key = (connection.ConnectionString, ConnectionIdentity.Create(connection));
        if (key.ConnectionString.Length == 0)
        {
            return null;
        }

        if (!ByExactString.TryGetValue(key, out Entry? entry))
        {
            entry = ByStringWithoutPassword.GetOrAdd(
                (SqlServerDataSource.WithoutPassword(key.ConnectionString), key.Identity), _ => new Entry(connection));
            entry.Template = CloneConnection(connection);
            ByExactString[key] = entry;
        }
        else if (connection.AccessToken != entry.Template.AccessToken
            || connection.Credential != entry.Template.Credential)
        {
            // The same principal has a renewed token or password.
            entry.Template = CloneConnection(connection);
        }

        return entry.Source;
    }

    private static SqlConnection CloneConnection(SqlConnection connection) =>
        (SqlConnection)((ICloneable)connection).Clone();

    private sealed class Entry
    {
        public Entry(SqlConnection first)
        {
            Template = CloneConnection(first);
            Source = SqlServerDataSource.Create(() => CloneConnection(Template));
        }

        /// <summary>Never opened.</summary>
        public SqlConnection Template { get; set; }

        public SqlServerDataSource Source { get; }
    }
}
