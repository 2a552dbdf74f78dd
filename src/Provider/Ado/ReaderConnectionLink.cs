using System.Data;
using System.Data.Common;
using TemporalSql.Provider.Operators;

namespace TemporalSql.Provider.Ado;

/// <summary>
/// Links a reader's lifetime to its connection's where the driver does not. A cached reader closes with the connection.
/// A CloseConnection reader closes the connection only if its state has not changed, since it may have been reopened.
/// </summary>
internal sealed class ReaderConnectionLink
{
    private readonly DbConnection _connection;
    private readonly CachedDataReader? _cachedReader;
    private bool _closesConnection;

    private ReaderConnectionLink(DbConnection connection, CachedDataReader? cachedReader, bool closesConnection)
    {
        (_connection, _cachedReader, _closesConnection) = (connection, cachedReader, closesConnection);
        connection.StateChange += OnStateChange;
    }

    /// <summary>Null if the driver does all that is needed.</summary>
    public static ReaderConnectionLink? TryCreate(
        DbDataReader reader, DbConnection connection, bool closesConnection) =>
        closesConnection || reader is CachedDataReader
            ? new(connection, reader as CachedDataReader, closesConnection)
            : null;

    public void OnReaderClosed()
    {
        _connection.StateChange -= OnStateChange;
        if (_closesConnection)
        {
            _connection.Close();
        }
    }

    private void OnStateChange(object sender, StateChangeEventArgs change)
    {
        _connection.StateChange -= OnStateChange;
        _closesConnection = false;
        _cachedReader?.Close();
    }
}
