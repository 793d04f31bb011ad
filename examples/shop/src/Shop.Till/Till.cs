namespace Shop.Till;

public static class Till
{
    public static string Receipt(decimal total) => FormattableString.Invariant($"Total: {total:0.00}");

    // Only Windows has this overload. The warning, CA1416, is left in to show that it appears once for both frameworks.
    public static void Ring() => Console.Beep(880, 100);
}
