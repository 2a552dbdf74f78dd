using System.Data.Common;
using TemporalSql.Core;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Provider.Execution;

/// <summary>A call of the typed API, before the index's column types are known.</summary>
internal interface ITypedRequest
{
    /// <summary>The caller's own connection, if the query must run on it.</summary>
    DbConnection? Connection { get; }

    /// <summary>The name of the only path to consider, so that tests and benchmarks can reach each one.</summary>
    string? ForcedPath { get; }

    TemporalQuery Bind(IndexDefinition index, QueryOutput output);
}
