interface Props {
  title?: React.ReactNode;
  description?: React.ReactNode;
  /** Stands beside the title. */
  badges?: React.ReactNode;
  children?: React.ReactNode;
}

export function Card({ title, description, badges, children }: Props): React.ReactNode {
  return (
    <section className="flex min-w-0 flex-col gap-5 rounded-2xl border border-line bg-surface p-5 shadow-xs sm:p-7">
      {title && (
        <div>
          <div className="flex flex-wrap items-center gap-2">
            <h2 className="min-w-0 text-lg font-semibold">{title}</h2>
            {badges}
          </div>
          {description && <p className="mt-1 text-sm text-muted">{description}</p>}
        </div>
      )}
      {children}
    </section>
  );
}

/** A card's row of buttons. */
export function Actions({ children }: { children: React.ReactNode }): React.ReactNode {
  return <div className="flex flex-wrap gap-2">{children}</div>;
}
