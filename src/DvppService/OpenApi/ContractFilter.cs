using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using DvppService.Requests;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace DvppService.OpenApi;

/// <summary>Makes a contract's schema say what the reader demands and the writer always gives.</summary>
internal sealed class ContractFilter : ISchemaFilter
{
    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema { Properties.Count: > 0 } record || context.Type.Assembly != typeof(ContractFilter).Assembly)
        {
            return;
        }

        var fields = ApiJson.Options.GetTypeInfo(context.Type).Properties.Where(field => record.Properties.ContainsKey(field.Name)).ToList();
        record.Properties = fields.ToDictionary(field => field.Name, field => record.Properties[field.Name]);
        record.Required = fields.Where(IsAlwaysPresent).Select(field => field.Name).ToHashSet();
        foreach (var field in fields)
        {
            if (record.Properties[field.Name] is OpenApiSchema { Items: OpenApiSchema { Type: { } type } item } &&
                Nullable.GetUnderlyingType(field.PropertyType.GetElementType() ?? field.PropertyType.GenericTypeArguments[0]) is not null)
            {
                item.Type = type | JsonSchemaType.Null;
            }
        }

        // Later releases may add fields to an answer, and a client must not refuse them. Requests refuse unknown fields regardless.
        record.AdditionalPropertiesAllowed = true;
    }

    private static bool IsAlwaysPresent(JsonPropertyInfo field)
    {
        var member = (MemberInfo)field.AttributeProvider!;
        var isAlwaysSet = member.IsDefined(typeof(RequiredMemberAttribute)) || field.AssociatedParameter is { IsMemberInitializer: false } || field.Set is null;
        return member.GetCustomAttribute<JsonIgnoreAttribute>() is { Condition: JsonIgnoreCondition.Never } || (isAlwaysSet && !field.IsGetNullable);
    }

    /// <summary>The suffix keeps contracts apart from the engine's types, which a client never sees.</summary>
    public static string SchemaName(Type type)
    {
        var name = type.Name.Split('`')[0];
        var stem = name.EndsWith("Contract", StringComparison.Ordinal) ? name[..^"Contract".Length] : name;
        return string.Concat(type.GenericTypeArguments.Select(SchemaName)) + stem;
    }
}
