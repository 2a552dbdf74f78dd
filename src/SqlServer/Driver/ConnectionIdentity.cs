using System.Buffers.Text;
using System.Text.Json;
using Microsoft.Data.SqlClient;

namespace TemporalSql.SqlServer.Driver;

/// <summary>The properties of a SqlConnection, other than its connection string, that decide who logs in.</summary>
/// <param name="UserId">The login of <see cref="SqlConnection.Credential"/>.</param>
/// <param name="TokenPrincipal">Equal for two access tokens only if they were issued to one principal.</param>
/// <param name="TokenCallback">Compared by method and target, as in SqlClient's own pool key.</param>
/// <param name="SspiProvider">Compared by its Equals method.</param>
internal readonly record struct ConnectionIdentity(
    string? UserId, string? TokenPrincipal, Delegate? TokenCallback, SspiContextProvider? SspiProvider)
{
    // The issuer, audience, subject, object, and client application of a Microsoft Entra ID token.
    private static readonly string[] PrincipalClaims = ["iss", "aud", "sub", "oid", "appid", "azp"];

    public static ConnectionIdentity Create(SqlConnection connection) => new(
        connection.Credential?.UserId,
        connection.AccessToken is { } token ? ReadPrincipal(token) ?? token : null,
        connection.AccessTokenCallback,
        connection.SspiContextProvider);

    /// <summary>
    /// The claims that name a JSON Web Token's principal, which a renewed token repeats; null if it has no subject.
    /// The signature is the server's to verify, when the connection opens.
    /// </summary>
    private static string? ReadPrincipal(string token)
    {
        if (token.Split('.') is not [_, string payload, _])
        {
            return null;
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(Base64Url.DecodeFromChars(payload));
            JsonElement claims = document.RootElement;
            return claims.ValueKind == JsonValueKind.Object && claims.TryGetProperty("sub", out _)
                ? string.Join(
                    '\n',
                    PrincipalClaims.Select(
                        name => claims.TryGetProperty(name, out JsonElement value) ? value.GetRawText() : ""))
                : null;
        }
        catch (Exception error) when (error is FormatException or JsonException)
        {
            return null;
        }
    }
}
