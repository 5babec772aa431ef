using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Apelt.Numerics;

/// <summary>A part of stored JSON that knows its path, so that whatever is missing or wrong can be named.</summary>
internal readonly struct StoredJson(JsonElement element, string path)
{
    private bool IsText => element.ValueKind == JsonValueKind.String;

    public string Text
    {
        get
        {
            try
            {
                return Of(JsonValueKind.String, "text").GetString()!;
            }
            catch (InvalidOperationException)
            {
                throw Damage("is not valid text");
            }
        }
    }

    public bool Flag =>
        element.ValueKind != JsonValueKind.False && Of(JsonValueKind.True, "true or false").GetBoolean();

    public bool IsNull => element.ValueKind == JsonValueKind.Null;

    public double Number => Within(-1e300, 1e300);

    public IEnumerable<StoredJson> Items
    {
        get
        {
            string own = path;
            return Of(JsonValueKind.Array, "a list").EnumerateArray()
                .Select((item, i) => new StoredJson(item, $"{own}[{i}]"));
        }
    }

    public StoredJson this[string name] =>
        Optional(name) ?? throw new StoredJson(default, Path(name)).Damage("is missing");

    /// <summary>The root of a document in a format, whose version is one that this release reads.</summary>
    /// <exception cref="InvalidDataException">It is in another format or a newer version.</exception>
    public static StoredJson Root(JsonDocument document, string format, int newest, string otherwise)
    {
        var root = new StoredJson(document.RootElement, "");
        if (root.Optional("format") is not { IsText: true } name || name.Text != format)
            throw new InvalidDataException(otherwise);
        RequireDistinctNames(document.RootElement);
        int version = root["version"].Integer(1);
        return version <= newest ? root : throw new InvalidDataException(
            $"its format is version {version}, and this release reads up to {newest}; upgrade Apelt");
    }

    // The parser's own check loads OpenSSL for a seed, and aborts the process on a system that has none.
    private static void RequireDistinctNames(JsonElement element)
    {
        if (element.ValueKind == JsonValueKind.Array)
        {
            foreach (var item in element.EnumerateArray())
                RequireDistinctNames(item);
        }
        else if (element.ValueKind == JsonValueKind.Object)
        {
            HashSet<string> names = [];
            foreach (var field in element.EnumerateObject())
            {
                string name = Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8PropertyName(field));
                if (!names.Add(name))
                    throw new StoredJson(default, name).Damage("occurs twice");
                RequireDistinctNames(field.Value);
            }
        }
    }

    /// <summary>An object's fields, all of which are text.</summary>
    public Dictionary<string, string> Texts()
    {
        var self = this;
        return Of(JsonValueKind.Object, "an object").EnumerateObject()
            .ToDictionary(field => field.Name, field => self[field.Name].Text);
    }

    /// <summary>A field, unless it is absent or null.</summary>
    public StoredJson? Optional(string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var field)
        && field.ValueKind != JsonValueKind.Null
            ? new(field, Path(name))
            : null;

    public double Within(double least, double greatest) =>
        Of(JsonValueKind.Number, "a number").TryGetDouble(out double x) && x >= least && x <= greatest
            ? x
            : throw Damage("is out of range");

    public int Integer(int least) =>
        Within(least, int.MaxValue) is var x && double.IsInteger(x) ? (int)x : throw Damage("is not a whole number");

    public double[] Numbers(double least, double greatest) => [.. Items.Select(item => item.Within(least, greatest))];

    public void Require(bool holds, string otherwise)
    {
        if (!holds)
            throw Damage(otherwise);
    }

    public InvalidDataException Damage(string problem) => new($"it is damaged: {path} {problem}");

    private string Path(string name) => path.Length == 0 ? name : $"{path}.{name}";

    private JsonElement Of(JsonValueKind kind, string description) =>
        element.ValueKind == kind ? element : throw Damage($"is not {description}");
}
