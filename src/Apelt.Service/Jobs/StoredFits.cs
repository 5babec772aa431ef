using Apelt.Service.Options;
using Apelt.Tables.Cells;
using Apelt.Tables.Results;
using Apelt.Tables.Sources;

namespace Apelt.Service.Jobs;

/// <summary>The file that --fit names: how its series were read, and which fit belongs to a series.</summary>
internal sealed class StoredFits
{
    // The roles of the columns carry over to later files. Their delimiter, sheet and the like may differ.
    private static readonly Flag[] Roles =
    [
        Flags.Column, Flags.Joint, Flags.Sample, Flags.Group, Flags.Position, Flags.Weight, Flags.Trials,
        Flags.Covariate, Flags.Preset, Flags.Model, Flags.Exclude, Flags.Zone, Flags.Events, Flags.Holidays,
        Flags.Every, Flags.Aggregate, Flags.Across, Flags.Baf, Flags.Sign, Flags.DateOrder,
    ];

    // Each sample has a noise of its own, so with a panel what carries over is the options, and not their estimates.
    private static readonly Flag[] OfPanel =
    [
        .. Roles.Except([Flags.Column, Flags.Baf]).Union(
            Flags.In(Flags.Analysis).Where(
                flag => DetectionOptions.Forms.ContainsKey(flag.Name[2..]) && flag != Flags.Threads)),
    ];

    private readonly string _path;
    private readonly FitFile _file;
    private readonly HashSet<string> _used = [];

    /// <exception cref="IOException">The file cannot be used; the message names it.</exception>
    public StoredFits(string path, Func<Stream>? open = null)
    {
        _path = path;
        try
        {
            using var file = open?.Invoke() ?? File.OpenRead(path);
            using var stream = Packing.Unpack(new(file, long.MaxValue, default), int.MaxValue, _ => { }, default);
            _file = FitFile.Read(stream);
            Given = Arguments.OfWords(_file.Arguments, Flags.In(Flags.Analysis).Concat(StoredConventions.Flags));
            Conventions = StoredConventions.Read(Given);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or InvalidDataException
            or InputException or UsageException)
        {
            string? cause = e is UsageException ? "it is damaged: its arguments are wrong" : null;
            throw FileFault.Of("the fit", path, e, cause);
        }
    }

    public IReadOnlyDictionary<string, Fit> All => _file.Fits;

    public PanelOfNormals? Panel => _file.Panel;

    public Fit First => _file.Fits.Values.First();

    public Conventions Conventions { get; }

    /// <summary>The warning about its series that nobody has asked for, if any.</summary>
    public string? Absent => _used.Count > 0 && _file.Fits.Keys.Except(_used).ToList() is [_, ..] absent
        ? $"No rows came for {absent.Count:N0} of the {_file.Fits.Count:N0} series of the fit: {Remarks.List(absent)}."
        : null;

    /// <summary>The zone whose clock the fits' seasons follow, if they name one.</summary>
    public string? ZoneName => Given.Text(Flags.Zone);

    /// <summary>The options with which the fit's own files were read.</summary>
    private Arguments Given { get; }

    /// <summary>The file of some series' fits, with the words that read later rows in the same way.</summary>
    public static FitFile FileOf(Arguments given, IReadOnlyList<Learned> all)
    {
        string?[] zones = [.. all.Select(one => one.Zone).Distinct()];
        string? zone = given.Has(Flags.Zone) ? null : zones is [var only] ? only : Zone.OfFile;
        return new(
            all.Select(one => KeyValuePair.Create(one.Name, one.Fit)),
            [
                .. given.Spell((all[0].Panel is null ? Roles : OfPanel).Except([Flags.DateOrder])),
                .. zone is null ? [] : Flags.Zone.With(zone),
                .. StoredConventions.Spell(Conventions.Shared(all.Select(one => one.Conventions))),
            ])
        {
            Panel = all[0].Panel,
        };
    }

    /// <summary>Arguments with the roles that they leave out taken from the fit.</summary>
    /// <param name="own">The arguments.</param>
    /// <param name="verb">The verb and its options, if it does not take every role.</param>
    /// <exception cref="UsageException">The verb has no such role.</exception>
    public Arguments Complete(Arguments own, (string Name, IEnumerable<Flag> Flags)? verb = null)
    {
        Flag[] taken = [.. (Panel is null ? Roles : OfPanel).Where(flag => Given.Has(flag) && !own.Has(flag))];
        return Array.Find(taken, flag => verb?.Flags.Any(known => known.Name == flag.Name) == false) is { } unknown
            ? throw Flags.Fit.Error($"it was made with {unknown.Name}, which apelt {verb?.Name} does not take.")
            : own.With(Given, taken);
    }

    /// <summary>The warning for rows that name another host, say, than those of the fit did.</summary>
    public string? Doubt(IReadOnlyDictionary<string, string> subjects) => Conventions.Subjects
        .Where(own => subjects.GetValueOrDefault(own.Key, own.Value) != own.Value)
        .Select(own => $"The fit was learned where {own.Key} is {Remarks.Quote(own.Value)}, and here it is "
            + $"{Remarks.Quote(subjects[own.Key])}.")
        .FirstOrDefault();

    /// <summary>The fit of a stream's series, if it has one. Bare numbers take a lone fit.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="isOneOfMany">Whether it may be new among others that the fit knows.</param>
    /// <exception cref="InputException">It has none, and is the only one.</exception>
    public Fit? ForStream(string name, bool isOneOfMany)
    {
        string? key = KeyOf([name]) ?? (isOneOfMany ? null : KeyOfColumn(name));
        return key is not null ? Use(key) : isOneOfMany ? null : throw new InputException(
            $"the fit {_path} has no series {Remarks.Quote(name)}; it was made for {Remarks.List(_file.Fits.Keys)}. "
                + "Name the columns with --column and --sample.");
    }

    /// <summary>Whether a stream's series has a fit here that is not the one by which it is judged.</summary>
    public bool HasOther(string name, Fit? judging)
    {
        static byte[] Bytes(Fit fit)
        {
            using var stream = new MemoryStream();
            new FitFile([new("", fit)]).Write(stream);
            return stream.ToArray();
        }

        return (KeyOf([name]) ?? KeyOfColumn(name)) is { } key && Use(key) is var own
            && (judging is null || !Bytes(own).SequenceEqual(Bytes(judging)));
    }

    /// <summary>A series' fit, by its name in this run or by any other that it could have had in the fit's.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public Fit For(InputSeries series, string name, string label)
    {
        string stem = SeriesNames.Stem(series.File);
        string[] subjects = [.. series.Conventions.Subjects.Values];
        string[] names =
        [
            name, series.Name, $"{stem}:{series.Name}", stem,

            // A file with one host of many does not name its series by that.
            .. subjects.Append(string.Join(' ', subjects)).SelectMany(
                own => new[] { own, $"{own}/{series.Name}", $"{own} {series.Name}", $"{series.Name} {own}" }),
        ];
        if (KeyOf(names) is { } key)
            return Use(key);

        // The library names the columns that do not match.
        if ((series.IsJoint() || First.ColumnNames.Count > 1) && _file.Fits.Count == 1 && !Given.Has(Flags.Sample))
            return _file.Fits.Values.Single();
        throw new InputException(
            $"{label}: the fit {_path} has no series {Remarks.Quote(name)}; "
                + $"it was made for {Remarks.List(_file.Fits.Keys)}.");
    }

    private Fit Use(string key)
    {
        _used.Add(key);
        return _file.Fits[key];
    }

    /// <summary>The fit of a lone host also goes by that host's name.</summary>
    private string? KeyOf(string[] names) => Array.Find(names, _file.Fits.ContainsKey)
        ?? (_file.Fits.Count == 1 && Conventions.Subjects.Values.Contains(names[0]) ? _file.Fits.Keys.First() : null);

    private string? KeyOfColumn(string name) =>
        _file.Fits.Count == 1 && (name == "value" || First.ColumnNames.Contains(name) || First.ColumnNames.Count > 1)
            ? _file.Fits.Keys.First()
            : null;
}
