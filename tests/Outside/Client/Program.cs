using System.Text.Json;
using Dvpp.Client;

// Arguments: the service's address and a study. Both the request and the answer pass through the generated types.
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
http.DefaultRequestHeaders.Add("X-Api-Key", Environment.GetEnvironmentVariable("DVPP_API_KEY"));
var client = new DvppClient(args[0], http);

var study = JsonSerializer.Deserialize<StudyRequest>(await File.ReadAllTextAsync(args[1]))!;
var decision = await client.DecideAsync(study);
Console.WriteLine(JsonSerializer.Serialize(decision));
