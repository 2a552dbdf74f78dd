using System.Data;
using System.Data.Common;
using System.Runtime.CompilerServices;
using System.Transactions;
using Microsoft.Data.SqlClient;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.SqlServer.Driver;

/// <summary>
/// Reads a connection's transaction from non-public members of SqlClient 8. If another version lacks them, statements
/// run as written and Explain gives the reason.
/// </summary>
internal static class SqlClientAccessor
{
    private const string InnerConnectionType =
        "Microsoft.Data.ProviderBase.DbConnectionInternal, Microsoft.Data.SqlClient";

    private const string OpenConnectionType =
        "Microsoft.Data.SqlClient.Connection.SqlConnectionInternal, Microsoft.Data.SqlClient";

    private const string InternalTransactionType =
        "Microsoft.Data.SqlClient.SqlInternalTransaction, Microsoft.Data.SqlClient";

    private static readonly Type? OpenConnectionClass = Type.GetType(OpenConnectionType);

    public static bool CanReadTransactionState { get; } = TryBindAccessors();

    /// <summary>The state that the server reported, which includes a BEGIN TRANSACTION sent as text.</summary>
    public static TransactionState GetTransactionState(DbConnection connection) =>
        GetOpenConnection(connection) is not { } inner ? TransactionState.Unusable
        : (GetCurrentTransaction(inner) ?? GetEnlistedTransaction(inner)) is null ? TransactionState.None
        : TransactionState.Open;

    /// <summary>Sets the command's transaction to its connection's, as SqlClient requires.</summary>
    public static void AttachTransaction(SqlCommand command) =>
        command.Transaction =
            GetOpenConnection(command.Connection) is { } inner && GetCurrentTransaction(inner) is { } transaction
                ? GetParentTransaction(transaction)
                : null;

    /// <summary>Creates a command in the connection's transaction, if it has one.</summary>
    public static SqlCommand CreateCommand(
        DbConnection connection, string sql, params (string Name, object? Value)[] parameters)
    {
        SqlCommand command = new(sql, (SqlConnection)connection);
        AttachTransaction(command);
        foreach ((string name, object? value) in parameters)
        {
            int size = value is string text ? WireFormat.GetParameterSize(text) : 0;
            command.Parameters.Add(new SqlParameter(name, value ?? DBNull.Value) { Size = size });
        }

        return command;
    }

    private static object? GetOpenConnection(DbConnection connection) =>
        CanReadTransactionState
            && connection is SqlConnection { State: ConnectionState.Open } open
            && GetInnerConnection(open) is var inner
            && OpenConnectionClass!.IsInstanceOfType(inner)
            ? inner
            : null;

    /// <summary>An accessor is bound when it is compiled, which throws if its type or member is missing.</summary>
    private static bool TryBindAccessors()
    {
        Delegate[] accessors =
            [GetInnerConnection, GetEnlistedTransaction, GetCurrentTransaction, GetParentTransaction];
        try
        {
            Array.ForEach(accessors, accessor => RuntimeHelpers.PrepareMethod(accessor.Method.MethodHandle));
            return true;
        }
        catch (Exception error) when (error is MissingMemberException or TypeLoadException)
        {
            return false;
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_InnerConnection")]
    [return: UnsafeAccessorType(InnerConnectionType)]
    private static extern object GetInnerConnection(SqlConnection connection);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_EnlistedTransaction")]
    private static extern Transaction? GetEnlistedTransaction([UnsafeAccessorType(InnerConnectionType)] object inner);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_CurrentTransaction")]
    [return: UnsafeAccessorType(InternalTransactionType)]
    private static extern object? GetCurrentTransaction([UnsafeAccessorType(OpenConnectionType)] object inner);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Parent")]
    private static extern SqlTransaction? GetParentTransaction(
        [UnsafeAccessorType(InternalTransactionType)] object transaction);
}
