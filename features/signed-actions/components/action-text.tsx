/** A line that wraps is indented further than any line starts, so it cannot pass for a new one. */
export function ActionText({ text }: { text: string }): React.ReactNode {
  return (
    <pre className="rounded-lg bg-sunken p-3 text-[0.8125rem] wrap-anywhere whitespace-pre-wrap">
      {text.match(/.*\n/g)?.map((line, index) => (
        <span key={index} translate="no" className="block pl-8 -indent-8">
          {line}
        </span>
      ))}
    </pre>
  );
}
