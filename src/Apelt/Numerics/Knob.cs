namespace Apelt.Numerics;
internal static class K { public static readonly Dictionary<string,double> V = []; public static bool Log; public static double Of(string n, double d) => V.GetValueOrDefault(n, d); public static void Say(string s) { if (Log) Console.Error.WriteLine(s); } }
