using System.Data;
using System.Data.Common;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Npgsql;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Postgres.Driver;

/// <summary>Accesses non-public members of Npgsql 11.</summary>
internal static class NpgsqlInternals
{
    private const string ConnectorType = "Npgsql.Internal.NpgsqlConnector, Npgsql";
    private const string ParserType = "Npgsql.SqlQueryParser, Npgsql";
    private const string PreparedStatementManagerType = "Npgsql.PreparedStatementManager, Npgsql";

    // Its type is an internal enum, which UnsafeAccessorType cannot express. Constant names survive trimming.
    private static readonly PropertyInfo TransactionStatusProperty = Type.GetType(ConnectorType, throwOnError: true)!
        .GetProperty("TransactionStatus", BindingFlags.Instance | BindingFlags.NonPublic)!;

    /// <summary>Whether a command requests its results in text format, which a batch cannot.</summary>
    public static bool RequestsTextResults(DbCommand? command) =>
        command is NpgsqlCommand and ({ AllResultTypesAreUnknown: true } or { UnknownResultTypeList: not null });

    /// <summary>The state that the server last reported, which also covers a BEGIN sent as text.</summary>
    public static TransactionState GetTransactionState(DbConnection connection) =>
        connection is not Npgsql.NpgsqlConnection { FullState: ConnectionState.Open } open
            ? TransactionState.Unusable
            : !IsInTransaction(GetConnectorCore(open)!) ? TransactionState.None
            : TransactionStatusProperty.GetValue(GetConnectorCore(open))!.ToString()
                is "InTransactionBlock" or "Pending"
                ? TransactionState.Open
                : TransactionState.Unusable;

    /// <summary>The pooled physical connection; null if <paramref name="connection"/> is closed.</summary>
    public static object? GetConnector(DbConnection connection) =>
        GetConnectorCore((Npgsql.NpgsqlConnection)connection);

    /// <summary>The pool that <paramref name="connection"/> uses; null if it has no connection string.</summary>
    public static NpgsqlDataSource? GetDataSource(Npgsql.NpgsqlConnection connection) =>
        string.IsNullOrEmpty(connection.ConnectionString) ? null : GetDataSourceCore(connection);

    /// <summary>The connection that a data source's command opens for itself.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_InternalConnection")]
    public static extern Npgsql.NpgsqlConnection GetInternalConnection(NpgsqlCommand command);

    /// <summary>Gives the commands of <paramref name="target"/> the row counts of those that replaced them.</summary>
    public static void CopyRowCounts(NpgsqlBatchCommand[] source, NpgsqlBatch target)
    {
        for (int i = 0; i < Math.Min(source.Length, target.BatchCommands.Count); i++)
        {
            SetRows(target.BatchCommands[i], source[i].Rows);
            SetStatementType(target.BatchCommands[i], source[i].StatementType);
        }
    }

    /// <summary>
    /// Makes a connector's prepared statement names unique among clients. Npgsql numbers them from 1 on every
    /// connector, so behind a pooler a client could execute another client's statement of the same name.
    /// </summary>
    public static void RandomizeStatementNames(object connector) =>
        GetStatementCounter(GetPreparedStatementManager(connector)) +=
            BitConverter.ToUInt64(RandomNumberGenerator.GetBytes(sizeof(ulong))) >> 2;

    /// <summary>The text that Npgsql sends for a command with named parameters, and those that it binds.</summary>
    public static (string Text, List<NpgsqlParameter> Parameters) ParseCommand(NpgsqlBatchCommand command)
    {
        ParseRawQuery(CreateParser(), command, standardConformingStrings: true, deriveParameters: false);
        return (GetFinalCommandText(command), GetPositionalParameters(command));
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(ParserType)]
    private static extern object CreateParser();

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern void ParseRawQuery(
        [UnsafeAccessorType(ParserType)] object parser,
        NpgsqlBatchCommand command,
        bool standardConformingStrings,
        bool deriveParameters);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_FinalCommandText")]
    private static extern string GetFinalCommandText(NpgsqlBatchCommand command);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_PositionalParameters")]
    private static extern List<NpgsqlParameter> GetPositionalParameters(NpgsqlBatchCommand command);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Connector")]
    [return: UnsafeAccessorType(ConnectorType)]
    private static extern object? GetConnectorCore(Npgsql.NpgsqlConnection connection);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_InTransaction")]
    private static extern bool IsInTransaction([UnsafeAccessorType(ConnectorType)] object connector);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_NpgsqlDataSource")]
    private static extern NpgsqlDataSource GetDataSourceCore(Npgsql.NpgsqlConnection connection);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Rows")]
    private static extern void SetRows(NpgsqlBatchCommand command, ulong value);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_StatementType")]
    private static extern void SetStatementType(NpgsqlBatchCommand command, Npgsql.StatementType value);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_PreparedStatementManager")]
    [return: UnsafeAccessorType(PreparedStatementManagerType)]
    private static extern object GetPreparedStatementManager([UnsafeAccessorType(ConnectorType)] object connector);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_preparedStatementIndex")]
    private static extern ref ulong GetStatementCounter(
        [UnsafeAccessorType(PreparedStatementManagerType)] object manager);
}
