using System.Data;
using System.Data.Common;
using Npgsql;

namespace TemporalSql.Postgres.Driver;

/// <summary>
/// A command of an NpgsqlDataSource opens and closes its own connection, which a wrapper cannot intercept. So a copy
/// runs instead, and <see cref="DbDataSource"/> opens and closes the wrapped connection.
/// </summary>
internal sealed class DataSourceCommandAdapter(TemporalConnection connection) : DbDataSource
{
    public override string ConnectionString => connection.ConnectionString;

    /// <summary>A data source's command is the driver's only subclass of NpgsqlCommand.</summary>
    public static bool IsDataSourceCommand(NpgsqlCommand command) =>
        command.GetType() != typeof(NpgsqlCommand) && command.GetType().Assembly == typeof(NpgsqlCommand).Assembly;

    public static DbCommand CopyCommand(NpgsqlCommand command, Func<Npgsql.NpgsqlConnection, TemporalConnection> wrap)
    {
        // These would run as written in any case, and a copy would not give the same results.
        if (NpgsqlInternals.RequestsTextResults(command)
            || command.Parameters.Any(parameter => parameter.Direction != ParameterDirection.Input))
        {
            return command;
        }

        DataSourceCommandAdapter source = new(wrap(NpgsqlInternals.GetInternalConnection(command)));
        DbCommand copy = source.CreateCommand(command.CommandText);
        (copy.CommandType, copy.CommandTimeout) = (command.CommandType, command.CommandTimeout);
        copy.Parameters.AddRange(command.Parameters.Select(parameter => parameter.Clone()).ToArray());
        return copy;
    }

    protected override DbConnection CreateDbConnection() => connection;
}
