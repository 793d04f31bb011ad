namespace Shop.Core;

public sealed record Line(string Product, decimal Price, int Quantity);

public sealed class Cart
{
    private readonly List<Line> lines = [];

    public IReadOnlyList<Line> Lines => lines;

    public decimal Total => lines.Sum(line => line.Price * line.Quantity);

    public Cart Add(string product, decimal price, int quantity = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(quantity);
        lines.Add(new Line(product, price, quantity));
        return this;
    }
}
