using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Metadata;

namespace TemporalSql.EntityFrameworkCore.Modeling;

/// <summary>A property's name, after those of the owned or complex types that lead to it: <c>Stay.Start</c>.</summary>
internal static class PropertyPath
{
    public static string Of(LambdaExpression lambda, [CallerArgumentExpression(nameof(lambda))] string? name = null) =>
        AllOf(lambda, name) is [var path] ? path : throw NotAProperty(lambda, name);

    /// <summary>Also takes <c>b => new { b.Hotel, b.Room }</c>.</summary>
    public static string[] AllOf(
        LambdaExpression lambda, [CallerArgumentExpression(nameof(lambda))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(lambda, name);
        IEnumerable<Expression> parts = lambda.Body is NewExpression { Members: not null } several
            ? several.Arguments
            : [lambda.Body];
        return [.. parts.Select(part => Spell(part) is { Length: > 0 } path ? path : throw NotAProperty(lambda, name))];
    }

    /// <summary>Null if the model maps no such property.</summary>
    public static IProperty? Find(ITypeBase type, string path)
    {
        if (type.FindProperty(path) is { } property)
        {
            return property;
        }

        if (path.Split('.', 2) is not [var first, var rest])
        {
            return null;
        }

        ITypeBase? inner = (ITypeBase?)type.FindComplexProperty(first)?.ComplexType
            ?? (type as IEntityType)?.FindNavigation(first)?.TargetEntityType;
        return inner is null ? null : Find(inner, rest);
    }

    /// <summary>Empty for the lambda's parameter, and null for what is no path.</summary>
    private static string? Spell(Expression? expression) => expression switch
    {
        ParameterExpression => "",
        UnaryExpression { NodeType: ExpressionType.Convert } cast => Spell(cast.Operand),
        MemberExpression { Member.Name: "Value", Expression: { } nullable }
            when Nullable.GetUnderlyingType(nullable.Type) is not null => Spell(nullable),
        MemberExpression member when Spell(member.Expression) is { } before =>
            before.Length == 0 ? member.Member.Name : $"{before}.{member.Member.Name}",
        _ => null,
    };

    private static ArgumentException NotAProperty(LambdaExpression lambda, string? name) =>
        new($"\"{lambda}\" does not name a property. Write it as b => b.StartsAt, or pass the name as a string.", name);
}
