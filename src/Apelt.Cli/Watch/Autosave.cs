using System.Diagnostics;

namespace Apelt.Cli.Watch;

/// <summary>
/// Saves the state between steps, also while the input is silent and when a signal ends the process. A step writes its
/// events first, so a saved state has none that were not written.
/// </summary>
internal sealed class Autosave : IDisposable
{
    // Saving takes at most one part in this many of the time.
    private const int Rest = 10;

    // A step may hang on a full pipe. A signal then leaves the last state as it is.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2), Tick = TimeSpan.FromMilliseconds(50);

    private readonly Lock _gate = new();
    private readonly Action _save;
    private readonly Func<bool> _idle;
    private readonly Timer _timer;
    private readonly CancellationTokenRegistration _onCancel;
    private Exception? _failure;
    private bool _isAhead, _isWhole = true;
    private long _restsUntil;

    /// <param name="save">Writes the state.</param>
    /// <param name="idle">
    /// A step to take now and then while there is no other. It says whether anything changed.
    /// </param>
    /// <param name="ct">The signal.</param>
    public Autosave(Action save, Func<bool> idle, CancellationToken ct)
    {
        (_save, _idle) = (save, idle);
        _timer = new(_ => SaveAside(TimeSpan.Zero, isUrgent: false), null, Tick, Tick);
        _onCancel = ct.Register(() => SaveAside(Patience, isUrgent: true));
    }

    /// <summary>Keeps the state from being saved until the scope ends.</summary>
    /// <exception cref="IOException">An earlier save has failed.</exception>
    public Lock.Scope Begin()
    {
        if (_failure is not null)
            throw _failure;
        var scope = _gate.EnterScope();
        _isAhead = _isWhole = false;
        return scope;
    }

    /// <summary>Marks a step as whole. One that fails before this is never saved.</summary>
    public void Commit(bool isUrgent)
    {
        _isAhead = _isWhole = true;
        Save(isUrgent);
    }

    public void Dispose()
    {
        _timer.Dispose();
        _onCancel.Dispose();
        SaveAside(Patience, isUrgent: true);
    }

    private void Save(bool isUrgent)
    {
        long start = Stopwatch.GetTimestamp();
        if (!_isAhead || (start < _restsUntil && !isUrgent))
            return;
        _isAhead = false;
        _save();
        _restsUntil = start + (Rest * (Stopwatch.GetTimestamp() - start));
    }

    private void SaveAside(TimeSpan patience, bool isUrgent)
    {
        if (!_gate.TryEnter(patience))
            return;
        try
        {
            _isAhead |= !isUrgent && _isWhole && _idle();
            Save(isUrgent);
        }
        catch (Exception e) when (e is IOException or InputException or ArgumentException)
        {
            (_failure, _isWhole) = (e, false);
        }
        finally
        {
            _gate.Exit();
        }
    }
}
