using System.Collections;
using System.Collections.ObjectModel;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using TemporalSql.Provider.Ado;
using TemporalSql.Provider.Execution;
using TemporalSql.Provider.Operators;

namespace TemporalSql;

/// <summary>
/// A reader from a <see cref="TemporalCommand"/> or <see cref="TemporalBatch"/>. It behaves as the driver's own does.
/// </summary>
[SuppressMessage("Design", "CA1010", Justification = "DbDataReader fixes the enumerator's type.")]
public sealed class TemporalDataReader : DbDataReader, IDbColumnSchemaGenerator
{
    private readonly DbDataReader _driver;
    private readonly Session? _session;
    private readonly ReaderConnectionLink? _link;
    private readonly ExecutionTimer? _timer;
    private readonly ExecutionTimer? _fieldTimer;
    private readonly Action? _copyRowCounts;
    private bool _closed;
    private bool _disposed;

    /// <param name="inner">The driver's reader.</param>
    /// <param name="session">
    /// Set if the statement may write. Its commit can come at any time until the reader closes.
    /// </param>
    /// <param name="executor">What produced the reader, if it was not simply passed through.</param>
    /// <param name="link">Set if the driver does not tie the reader to its connection as it should be.</param>
    internal TemporalDataReader(
        DbDataReader inner, Session? session, ICommandExecutor? executor = null, ReaderConnectionLink? link = null)
    {
        (_driver, _session, _link, _timer, _copyRowCounts) =
            (inner, session, link, executor?.Timer, executor?.CopyRowCounts);
        _fieldTimer = executor is { IsSequential: true } ? _timer : null;
        _copyRowCounts?.Invoke();
        session?.BeginReading();
    }

    /// <summary>The driver's reader; for an answer from memory, TemporalSql's own.</summary>
    public DbDataReader Inner => _driver;

    /// <inheritdoc />
    public override int Depth => _driver.Depth;

    /// <inheritdoc />
    public override int FieldCount => _driver.FieldCount;

    /// <inheritdoc />
    public override int VisibleFieldCount => _driver.VisibleFieldCount;

    /// <inheritdoc />
    public override bool HasRows => _driver.HasRows;

    /// <inheritdoc />
    public override bool IsClosed => _driver.IsClosed;

    /// <inheritdoc />
    public override int RecordsAffected => _driver.RecordsAffected;

    /// <inheritdoc />
    public override object this[int ordinal] => GetValue(ordinal);

    /// <inheritdoc />
    public override object this[string name] => Field(name, static (reader, column) => reader[column]);

    /// <inheritdoc />
    public override string GetName(int ordinal) => _driver.GetName(ordinal);

    /// <inheritdoc />
    public override string GetDataTypeName(int ordinal) => _driver.GetDataTypeName(ordinal);

    /// <inheritdoc />
    [return: DynamicallyAccessedMembers(ResultShape.MembersOfAField)]
    public override Type GetFieldType(int ordinal) => _driver.GetFieldType(ordinal);

    /// <inheritdoc />
    [return: DynamicallyAccessedMembers(ResultShape.MembersOfAField)]
    public override Type GetProviderSpecificFieldType(int ordinal) => _driver.GetProviderSpecificFieldType(ordinal);

    /// <inheritdoc />
    public override bool IsDBNull(int ordinal) => Field(ordinal, static (reader, i) => reader.IsDBNull(i));

    /// <inheritdoc />
    public override object GetValue(int ordinal) => Field(ordinal, static (reader, i) => reader.GetValue(i));

    /// <inheritdoc />
    public override object GetProviderSpecificValue(int ordinal) =>
        Field(ordinal, static (reader, i) => reader.GetProviderSpecificValue(i));

    /// <inheritdoc />
    public override bool GetBoolean(int ordinal) => Field(ordinal, static (reader, i) => reader.GetBoolean(i));

    /// <inheritdoc />
    public override byte GetByte(int ordinal) => Field(ordinal, static (reader, i) => reader.GetByte(i));

    /// <inheritdoc />
    public override char GetChar(int ordinal) => Field(ordinal, static (reader, i) => reader.GetChar(i));

    /// <inheritdoc />
    public override DateTime GetDateTime(int ordinal) => Field(ordinal, static (reader, i) => reader.GetDateTime(i));

    /// <inheritdoc />
    public override decimal GetDecimal(int ordinal) => Field(ordinal, static (reader, i) => reader.GetDecimal(i));

    /// <inheritdoc />
    public override double GetDouble(int ordinal) => Field(ordinal, static (reader, i) => reader.GetDouble(i));

    /// <inheritdoc />
    public override float GetFloat(int ordinal) => Field(ordinal, static (reader, i) => reader.GetFloat(i));

    /// <inheritdoc />
    public override Guid GetGuid(int ordinal) => Field(ordinal, static (reader, i) => reader.GetGuid(i));

    /// <inheritdoc />
    public override short GetInt16(int ordinal) => Field(ordinal, static (reader, i) => reader.GetInt16(i));

    /// <inheritdoc />
    public override int GetInt32(int ordinal) => Field(ordinal, static (reader, i) => reader.GetInt32(i));

    /// <inheritdoc />
    public override long GetInt64(int ordinal) => Field(ordinal, static (reader, i) => reader.GetInt64(i));

    /// <inheritdoc />
    public override string GetString(int ordinal) => Field(ordinal, static (reader, i) => reader.GetString(i));

    /// <inheritdoc />
    public override Stream GetStream(int ordinal) => _driver.GetStream(ordinal);

    /// <inheritdoc />
    public override TextReader GetTextReader(int ordinal) => _driver.GetTextReader(ordinal);

    /// <inheritdoc />
    public override int GetOrdinal(string name) => _driver.GetOrdinal(name);

    /// <inheritdoc />
    public override int GetValues(object[] values) => Field(values, static (reader, row) => reader.GetValues(row));

    /// <inheritdoc />
    public override int GetProviderSpecificValues(object[] values) => _driver.GetProviderSpecificValues(values);

    /// <inheritdoc />
    public override T GetFieldValue<T>(int ordinal) => Field(ordinal, static (reader, i) => reader.GetFieldValue<T>(i));

    /// <inheritdoc />
    public override Task<T> GetFieldValueAsync<T>(int ordinal, CancellationToken cancellationToken) =>
        FieldAsync(_driver.GetFieldValueAsync<T>(ordinal, cancellationToken));

    /// <inheritdoc />
    public override Task<bool> IsDBNullAsync(int ordinal, CancellationToken cancellationToken) =>
        FieldAsync(_driver.IsDBNullAsync(ordinal, cancellationToken));

    /// <inheritdoc />
    public override long GetBytes(int ordinal, long dataOffset, byte[]? buffer, int bufferOffset, int length) =>
        _driver.GetBytes(ordinal, dataOffset, buffer, bufferOffset, length);

    /// <inheritdoc />
    public override long GetChars(int ordinal, long dataOffset, char[]? buffer, int bufferOffset, int length) =>
        _driver.GetChars(ordinal, dataOffset, buffer, bufferOffset, length);

    /// <inheritdoc />
    public override IEnumerator GetEnumerator() => _driver.GetEnumerator();

    /// <inheritdoc />
    public override DataTable? GetSchemaTable() => _driver.GetSchemaTable();

    /// <inheritdoc />
    public override Task<DataTable?> GetSchemaTableAsync(CancellationToken cancellationToken = default) =>
        _driver.GetSchemaTableAsync(cancellationToken);

    /// <inheritdoc />
    public override Task<ReadOnlyCollection<DbColumn>> GetColumnSchemaAsync(
        CancellationToken cancellationToken = default) =>
        _driver.GetColumnSchemaAsync(cancellationToken);

    /// <inheritdoc />
    public override bool Read() => _timer?.Time(_driver, static reader => reader.Read()) ?? _driver.Read();

    /// <inheritdoc />
    public override Task<bool> ReadAsync(CancellationToken cancellationToken) =>
        _timer?.TimeAsync(_driver, static (reader, token) => reader.ReadAsync(token), cancellationToken)
        ?? _driver.ReadAsync(cancellationToken);

    /// <inheritdoc />
    public override bool NextResult()
    {
        bool hasResult = _timer?.Time(_driver, static reader => reader.NextResult()) ?? _driver.NextResult();
        _copyRowCounts?.Invoke();
        return hasResult;
    }

    /// <inheritdoc />
    public override async Task<bool> NextResultAsync(CancellationToken cancellationToken)
    {
        Task<bool> moving =
            _timer?.TimeAsync(_driver, static (reader, token) => reader.NextResultAsync(token), cancellationToken)
            ?? _driver.NextResultAsync(cancellationToken);
        bool hasResult = await moving.ConfigureAwait(false);
        _copyRowCounts?.Invoke();
        return hasResult;
    }

    /// <inheritdoc />
    public ReadOnlyCollection<DbColumn> GetColumnSchema() => _driver.GetColumnSchema();

    /// <inheritdoc />
    public override void Close()
    {
        try
        {
            if (!_closed)
            {
                _timer?.Start();
                _driver.Close();
                _timer?.Stop();
            }
        }
        finally
        {
            Closed();
        }
    }

    /// <inheritdoc />
    public override async Task CloseAsync()
    {
        try
        {
            if (!_closed)
            {
                _timer?.Start();
                await _driver.CloseAsync().ConfigureAwait(false);
                _timer?.Stop();
            }
        }
        finally
        {
            Closed();
        }
    }

    /// <inheritdoc />
    [SuppressMessage(
        "Usage",
        "CA2215",
        Justification = "The base would dispose again, and a driver may have reused its reader by then.")]
    public override async ValueTask DisposeAsync()
    {
        try
        {
            if (FirstDisposal())
            {
                _timer?.Start();
                await _driver.DisposeAsync().ConfigureAwait(false);
                _timer?.Stop();
            }
        }
        finally
        {
            Closed();
        }
    }

    /// <inheritdoc />
    protected override DbDataReader GetDbDataReader(int ordinal) => _driver.GetData(ordinal);

    /// <inheritdoc />
    protected override void Dispose(bool disposing)
    {
        try
        {
            if (disposing && FirstDisposal())
            {
                _timer?.Start();
                _driver.Dispose();
                _timer?.Stop();
            }
        }
        finally
        {
            Closed();
        }

        base.Dispose(disposing);
    }

    /// <summary>
    /// A sequential reader waits for the server in the middle of a row, so there fields are timed too.
    /// </summary>
    private T Field<TKey, T>(TKey key, Func<DbDataReader, TKey, T> read)
    {
        if (_fieldTimer is null)
        {
            return read(_driver, key);
        }

        _fieldTimer.Start();
        try
        {
            return read(_driver, key);
        }
        finally
        {
            _fieldTimer.Stop();
        }
    }

    private Task<T> FieldAsync<T>(Task<T> reading) =>
        reading.IsCompleted ? reading : _fieldTimer?.AwaitAsync(reading) ?? reading;

    private bool FirstDisposal() => !_disposed && (_disposed = true);

    private void Closed()
    {
        if (!_closed)
        {
            _closed = true;
            _timer?.Finish();
            _copyRowCounts?.Invoke();
            _session?.EndReading();
            _link?.OnReaderClosed();
        }
    }
}
