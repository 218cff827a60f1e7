const TONES = {
  accent: "bg-accent/10 text-accent",
  warning: "bg-warning/10 text-warning",
  danger: "bg-danger/10 text-danger",
};

export function Badge(props: {
  tone: keyof typeof TONES;
  children: React.ReactNode;
}): React.ReactNode {
  return (
    <span className={`rounded-full px-2.5 py-0.5 text-xs font-semibold ${TONES[props.tone]}`}>
      {props.children}
    </span>
  );
}
