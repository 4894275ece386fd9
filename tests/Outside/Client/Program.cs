using Dvpp.Client;
using Dvpp.Client.Models;
using Microsoft.Kiota.Abstractions.Authentication;
using Microsoft.Kiota.Abstractions.Serialization;
using Microsoft.Kiota.Bundle;

// Arguments: the service's address and a study. Both the request and the answer pass through the generated types.
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
http.DefaultRequestHeaders.Add("X-Api-Key", Environment.GetEnvironmentVariable("DVPP_API_KEY"));
using var adapter = new DefaultRequestAdapter(new AnonymousAuthenticationProvider(), httpClient: http) { BaseUrl = args[0] };
var client = new DvppClient(adapter);

var study =
    await KiotaJsonSerializer.DeserializeAsync(await File.ReadAllTextAsync(args[1]), StudyRequest.CreateFromDiscriminatorValue);
var decision = await client.V1.Decisions.PostAsync(study!);
Console.WriteLine(await KiotaJsonSerializer.SerializeAsStringAsync(decision!));
