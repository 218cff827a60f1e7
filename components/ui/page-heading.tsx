export function PageHeading(props: {
  title: React.ReactNode;
  children?: React.ReactNode;
}): React.ReactNode {
  return (
    <div>
      <h1 className="text-2xl font-semibold tracking-tight sm:text-3xl">{props.title}</h1>
      {props.children && <p className="mt-2 text-muted">{props.children}</p>}
    </div>
  );
}
