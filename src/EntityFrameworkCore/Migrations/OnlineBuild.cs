using System.Data.Common;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Storage;
using TemporalSql.Relational;

namespace TemporalSql.EntityFrameworkCore.Migrations;

/// <summary>Stands in for the command that creates an index, and builds it outside the transaction.</summary>
internal sealed class OnlineBuild(MigrationCommand plain, Func<DbConnection, CancellationToken, Task> build)
    : MigrationCommand(null!, null, plain.CommandLogger, transactionSuppressed: true)
{
    public override string CommandText => plain.CommandText;

    public override int ExecuteNonQuery(
        IRelationalConnection connection, IReadOnlyDictionary<string, object?>? parameterValues = null) =>
        ExecuteNonQueryAsync(connection, parameterValues).Completed();

    public override async Task<int> ExecuteNonQueryAsync(
        IRelationalConnection connection,
        IReadOnlyDictionary<string, object?>? parameterValues = null,
        CancellationToken cancellationToken = default)
    {
        await connection.OpenAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            await build(connection.DbConnection, cancellationToken).ConfigureAwait(false);
            return -1;
        }
        finally
        {
            await connection.CloseAsync().ConfigureAwait(false);
        }
    }
}
