using System.Data.Common;
using TemporalSql.Provider.Execution;

namespace TemporalSql.SqlServer.Driver;

/// <summary>The wrapper of a SqlConnection.</summary>
internal sealed class SqlServerConnection(DbConnection inner, Session session) : TemporalConnection(inner, session);
