export default function ForgottenLayout({ children }: LayoutProps<"/forgotten">) {
  return <div title="CONFIDENTIAL layout">{children}</div>;
}
