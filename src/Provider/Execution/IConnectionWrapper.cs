using System.Data.Common;

namespace TemporalSql.Provider.Execution;

/// <summary>A connection that delegates to one of the driver's.</summary>
internal interface IConnectionWrapper
{
    DbConnection Driver { get; }
}
