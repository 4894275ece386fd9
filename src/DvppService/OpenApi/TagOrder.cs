using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace DvppService.OpenApi;

/// <summary>Lists the groups of routes in the order in which they are mapped, so that decisions come first.</summary>
internal sealed class TagOrder : IDocumentFilter
{
    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context) => swaggerDoc.Tags = context.ApiDescriptions
        .Select(route => route.ActionDescriptor.EndpointMetadata.OfType<ITagsMetadata>().LastOrDefault())
        .SelectMany(metadata => metadata?.Tags ?? [])
        .Distinct()
        .Select(name => new OpenApiTag { Name = name })
        .ToHashSet();
}
