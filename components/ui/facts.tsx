/** Labels and their values, in the order given. A page translator leaves the values alone. */
export function Facts({ facts }: { facts: Record<string, React.ReactNode> }): React.ReactNode {
  return (
    <dl className="flex flex-col gap-3 text-sm sm:gap-2">
      {Object.entries(facts).map(([label, value]) => (
        <div key={label} className="grid gap-x-4 sm:grid-cols-[8rem_1fr]">
          <dt className="text-muted">{label}</dt>
          <dd translate="no" className="min-w-0 [&_code]:text-[0.8125rem] [&_code]:break-all">
            {value}
          </dd>
        </div>
      ))}
    </dl>
  );
}
