namespace Apelt.Service.Calls;

/// <summary>How a call ended: apelt_status.</summary>
internal enum Status
{
    Ok,
    Option,
    Data,
    File,
    Memory,
    System,
}
