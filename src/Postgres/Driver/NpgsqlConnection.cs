using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using TemporalSql.Provider.Execution;

namespace TemporalSql.Postgres.Driver;

/// <summary>
/// The wrapper bears the driver's class name, since that name is how Dapper decides to pass arrays as arrays.
/// </summary>
internal sealed class NpgsqlConnection(DbConnection inner, Session session, EntityFrameworkGuard guard)
    : TemporalConnection(inner, session)
{
    /// <summary>EF Core reads this of a connection that it was given, before it sends anything.</summary>
    [AllowNull]
    public override string ConnectionString
    {
        get
        {
            guard.Check();
            return base.ConnectionString;
        }

        set => base.ConnectionString = value;
    }
}
